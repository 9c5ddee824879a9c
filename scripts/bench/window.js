import { writeFileSync } from 'node:fs';
import { launchChromium } from '../chromium.js';
import { serve } from '../serve.js';
import { timeOpening, timeSeeks } from './inPage.js';
import { createRun, pelorus, REPEATS, report, tenfoldAssignments } from './support.js';

const SEEKS = 200;

export async function withWindow(archive, work, { hasGlobe = false } = {}) {
  writeFileSync(`${archive}.preferences.json`, JSON.stringify({ isGlobeHidden: !hasGlobe }));
  const server = await serve(archive);
  const browser = await launchChromium({ needsWebgl: hasGlobe });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(server.url);
    await page.getByLabel('Time in seconds').waitFor();
    // Let the page's own start-up end, so that it is not counted against the first run.
    await page.waitForTimeout(2000);
    await work(page);
  } finally {
    await browser.close();
    await server.stop();
  }
}

/** `other` is opened in between. */
export async function timeReplay(page, name, run, other, repeats = REPEATS) {
  const openingsMs = [];
  for (let i = 0; i < repeats; i++) {
    await page.evaluate(timeOpening, other);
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

export async function benchWindow(archive) {
  const scenario = JSON.parse(pelorus(archive, 'scenarios', 'new-york-chicago'));
  const tenfoldFlags = tenfoldAssignments(scenario).flatMap((each) => ['--set', each]);
  const runs = {
    'the study’s run': createRun(archive),
    'a run ten times as long': createRun(archive, ...tenfoldFlags),
  };
  const shortRun = createRun(archive, '--until', '10');
  await withWindow(archive, async (page) => {
    for (const [name, run] of Object.entries(runs)) await timeReplay(page, name, run, shortRun);
  });
}
