// Takes pictures of the built app into test-results/, to be looked at after a change to the window.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchChromium } from './chromium.js';
import { serve } from './serve.js';

const SCREENS = [
  { colorScheme: 'dark', viewport: { width: 1440, height: 900 } },
  { colorScheme: 'light', viewport: { width: 1100, height: 700 } },
];

const MOMENTS = [
  { name: 'start', timeS: 0, view: 'Whole flight' },
  { name: 'poor-geometry', timeS: 2560, view: 'Follow' },
  { name: 'landing', timeS: 6685, view: 'Follow' },
];

const folder = mkdtempSync(join(tmpdir(), 'pelorus-'));
const server = await serve(join(folder, 'archive.sqlite'));
const browser = await launchChromium();
try {
  for (const screen of SCREENS) {
    const page = await browser.newPage(screen);
    page.on('console', (message) => console.error(message.text()));
    page.on('pageerror', (error) => console.error(error));
    const capture = (name) =>
      page.screenshot({ path: `test-results/${name}-${screen.colorScheme}.png` });

    await page.goto(server.url);
    for (const { name, timeS, view } of MOMENTS) {
      await page.getByLabel('Time in seconds').fill(String(timeS));
      await page.keyboard.press('Enter');
      await page.getByRole('button', { name: view, exact: true }).click();
      await page.getByLabel('Globe legend').getByText(`at ${timeS} s`).waitFor({ timeout: 60_000 });
      await capture(name);
    }
    await page.getByRole('button', { name: 'New run' }).click();
    await page.getByRole('dialog').waitFor();
    await capture('new-run');
    await page.close();
  }
} finally {
  await browser.close();
  await server.stop();
  rmSync(folder, { recursive: true });
}
