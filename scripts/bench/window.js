import { writeFileSync } from 'node:fs';
import { launchChromium } from '../chromium.js';
import { serve } from '../serve.js';
import { pelorus, REPEATS, report, tenfoldAssignments } from './support.js';

const SEEKS = 200;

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

export async function benchWindow(archive) {
  const scenario = JSON.parse(pelorus(archive, 'scenarios', 'new-york-chicago'));
  const tenfoldFlags = tenfoldAssignments(scenario).flatMap((each) => ['--set', each]);
  const create = (...flags) => JSON.parse(pelorus(archive, 'run', '--json', ...flags));
  const runs = {
    'the study’s run': create(),
    'a run ten times as long': create(...tenfoldFlags),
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
