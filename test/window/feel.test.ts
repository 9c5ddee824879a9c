import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import type { Page } from 'playwright-core';
import { PNG } from 'pngjs';
import { expect, onTestFinished, test } from 'vitest';
import { pelorus, scratchPaths } from '../support/app';
import { expectWithin } from '../support/maths';
import {
  browserSessions,
  button,
  expectAccessible,
  goTo,
  panel,
  pixelsOf,
  textOf,
} from './support';

const scratch = scratchPaths();
const open = browserSessions();

test('axe finds nothing serious in either theme', async () => {
  const { page } = await open(scratch(), { globe: 'without WebGL' });
  const check = async (state: string, within?: string) => {
    await page.emulateMedia({ colorScheme: 'dark' });
    await expectAccessible(page, `${state}, dark`, within);
    // The themes differ only in colour.
    await page.emulateMedia({ colorScheme: 'light' });
    await expectAccessible(page, `${state}, light`, within, 'color-contrast');
  };
  await goTo(page, 2558.75);
  await page.getByRole('checkbox', { name: 'G02' }).uncheck();
  await button(page, 'Choose plots').click();
  await check('plots');
  await button(page, 'Compare').click();
  await button(page, 'Search a series').click();
  await check('compare');

  for (const name of [
    'New run',
    'Export',
    'Name, tags and notes',
    'Add filter',
    'Settings',
    'Keys',
    'Run again with changes',
  ]) {
    await button(page, name).click();
    await page.getByRole('dialog').waitFor();
    await check(name, 'dialog');
    await page.keyboard.press('Escape');
  }
});

test('the keys run the window, and the layout, the theme and the plots outlast a restart', async () => {
  const archive = scratch();
  const { page, close } = await open(archive);
  await page.keyboard.press('?');
  expect(await textOf(page.getByRole('dialog'))).toContain('Previous, next event');
  await page.keyboard.press('Escape');

  const widthOf = async (each: Page) => (await panel(each, 'Runs').boundingBox()).width;
  const original = await widthOf(page);
  const divider = page.getByRole('separator', { name: 'Divider before the views' });
  while (!(await divider.evaluate((element) => element === document.activeElement))) {
    await page.keyboard.press('Tab');
  }
  await page.keyboard.press('ArrowRight');
  const widened = await widthOf(page);
  expect(widened).toBeGreaterThan(original + 30);

  await page.keyboard.press('Tab');
  await page.keyboard.press('m');
  expect([
    (await panel(page, 'Map').boundingBox()).width,
    await panel(page, 'Runs').isVisible(),
  ]).toEqual([1440, false]);
  await page.keyboard.press('Escape');
  await page.keyboard.press('t');
  await button(page, 'Choose plots').click();
  await page.getByRole('checkbox', { name: 'NEES' }).check();
  await expect.poll(() => readFileSync(`${archive}.preferences.json`, 'utf8')).toContain('nees');
  await close();

  const restarted = (await open(archive)).page;
  expectWithin(await widthOf(restarted), widened, 1);
  await restarted.getByRole('figure', { name: 'NEES' }).waitFor();
  expect((await pixelsOf(panel(restarted, 'Runs'), '#ffffff')).length).toBeGreaterThan(20_000);
});

test('online tiles are drawn only once the user gives their URL', async () => {
  const tile = new PNG({ width: 256, height: 256 });
  tile.data.fill(Buffer.from([0, 200, 0, 255]));
  const tiles = createServer((_, response) => response.end(PNG.sync.write(tile))).listen(
    0,
    '127.0.0.1',
  );
  onTestFinished(() => void tiles.close().closeAllConnections());
  await once(tiles, 'listening');
  const origin = `http://127.0.0.1:${tiles.address().port}`;

  const { page, complaints } = await open(scratch());
  await button(page, 'Settings').click();
  await page.getByLabel('Tile URL').fill(`${origin}/tile.png`);
  await button(page, 'Save').click();
  expect([await textOf(page.getByRole('alert')), complaints]).toEqual([
    expect.stringContaining('{z}/{x}/{y}'),
    [],
  ]);

  await page.getByLabel('Tile URL').fill(`${origin}/{z}/{x}/{y}.png`);
  await Promise.all([page.waitForEvent('load'), button(page, 'Save').click()]);
  const map = page.getByRole('application', { name: 'Map of the flight' });
  await expect.poll(async () => (await pixelsOf(map, '#00c800')).length).toBeGreaterThan(100_000);
  expect(complaints.filter((each) => !each.startsWith(`asked for ${origin}/`))).toEqual([]);
});

test('the report stands alone, with its plots and tables', async () => {
  const archive = scratch();
  pelorus(archive, 'run', '--filter', 'case-21');
  pelorus(archive, 'edit', '1', '--notes', '<script>document.title = "run"</script>');
  const file = scratch('report.html');
  writeFileSync(file, pelorus(archive, 'export', '1', '--format', 'html').stdout);

  const page = await open.blankPage();
  await page.goto(pathToFileURL(file).href);
  expect(await page.title()).toBe('New York to Chicago');
  expect(await textOf(page.locator('body'))).toMatch(
    /<script>.*The weak direction is north–south.*3-D RMS position error/,
  );
  expect(
    (await pixelsOf(page.getByRole('img', { name: 'Position error' }), '#0072b2')).length,
  ).toBeGreaterThan(300);
});
