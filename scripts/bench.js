// Measures speed. No test asserts a time.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium } from './chromium.js';
import { PELORUS, serve } from './serve.js';

const REPEATS = 11;
const SEEKS = 200;

function report(what, timesMs) {
  const sorted = timesMs.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.round(share * (sorted.length - 1))].toFixed(1);
  console.log(
    `${what}: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms (${sorted.length} times)`,
  );
}

function pelorus(archive, ...args) {
  return execFileSync(process.execPath, [PELORUS, ...args, '--archive', archive], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

function benchCommand(archive) {
  const timeRun = () => {
    const startMs = performance.now();
    pelorus(archive, 'run');
    return performance.now() - startMs;
  };
  report('pelorus run, start to exit', Array.from({ length: REPEATS }, timeRun));
}

/** The study's route flown there and back, cut off at ten times its length. */
function tenfoldFlags(archive) {
  const { waypoints } = JSON.parse(pelorus(archive, 'scenarios', 'new-york-chicago')).path;
  const returnLeg = { ...waypoints[4], lonDeg: waypoints[0].lonDeg };
  const roundTrip = [...waypoints.slice(1), returnLeg];
  const route = [waypoints[0], ...Array(6).fill(roundTrip).flat()];
  return ['--set', `path.waypoints=${JSON.stringify(route)}`, '--until', '66850'];
}

/* global document, requestAnimationFrame, HTMLInputElement, scheduler */

/** In the page: from the scrubber's event until that frame's script, layout and paint are done. */
async function timeSeeks(count) {
  const scrubber = document.querySelector('.scrubber input');
  const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set;
  const timesMs = [];
  for (let i = 1; i <= count; i++) {
    await new Promise(requestAnimationFrame);
    const startMs = performance.now();
    // Steps of the golden ratio land all over the run.
    setValue.call(scrubber, ((i * 0.618034) % 1) * scrubber.max);
    scrubber.dispatchEvent(new Event('input', { bubbles: true }));
    await scheduler.postTask(() => {}, { priority: 'user-blocking' });
    timesMs.push(performance.now() - startMs);
  }
  return timesMs;
}

/** In the page: from the click on a run until the frame that shows it is painted. */
async function timeOpening({ id, durationS }) {
  const opener = [...document.querySelectorAll('.run-opener')].find((each) =>
    each.textContent.includes(`Run ${id} `),
  );
  const startMs = performance.now();
  opener.click();
  do await new Promise(requestAnimationFrame);
  while (
    Number(document.querySelector('.scrubber input').max) !== durationS ||
    !document.querySelector('.chart canvas')
  );
  // The plots draw in the frame after.
  await new Promise(requestAnimationFrame);
  await scheduler.postTask(() => {}, { priority: 'user-blocking' });
  return performance.now() - startMs;
}

async function benchWindow(archive) {
  const create = (...flags) => JSON.parse(pelorus(archive, 'run', '--json', ...flags));
  const runs = {
    'the study’s run': create(),
    'a run ten times as long': create(...tenfoldFlags(archive)),
  };
  const shortRun = create('--until', '10');
  writeFileSync(`${archive}.preferences.json`, JSON.stringify({ isGlobeHidden: true }));

  const server = await serve(archive);
  const browser = await launchChromium({ needsWebgl: false });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(server.url);
    await page.getByLabel('Time in seconds').waitFor();
    // Let the page's own start-up end, so that it is not counted against the first run.
    await page.waitForTimeout(2000);
    for (const [name, run] of Object.entries(runs)) {
      const openingsMs = [];
      for (let i = 0; i < REPEATS; i++) {
        await page.evaluate(timeOpening, shortRun);
        openingsMs.push(await page.evaluate(timeOpening, run));
      }
      report(
        `open ${name} (${run.epochs} epochs; the first time ${openingsMs[0].toFixed(0)} ms)`,
        openingsMs,
      );
      for (const view of ['Follow', 'Whole flight']) {
        await page.getByRole('button', { name: view, exact: true }).click();
        report(`  seek, map on "${view}"`, await page.evaluate(timeSeeks, SEEKS));
      }
    }
  } finally {
    await browser.close();
    await server.stop();
  }
}

const folder = mkdtempSync(join(tmpdir(), 'pelorus-'));
try {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
  benchCommand(join(folder, 'command.sqlite'));
  await benchWindow(join(folder, 'window.sqlite'));
} finally {
  rmSync(folder, { recursive: true });
}
