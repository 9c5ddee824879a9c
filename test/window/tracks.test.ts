import { expect, test } from 'vitest';
import { pelorus, readCsv, scratchPaths } from '../support/app';
import { yuma } from '../support/skyFiles';
import { climb, csv, gpx } from '../support/trackFiles';
import {
  browserSessions,
  button,
  COLORS,
  drop,
  expectAccessible,
  goTo,
  panel,
  pixelsOf,
  textOf,
  timeOf,
} from './support';

const scratch = scratchPaths();
const open = browserSessions();

test('a track is dropped, its unit is corrected, and it replays; a sky is dropped, and planned', async () => {
  const archive = scratch();
  const { page, complaints } = await open(archive);
  const dialog = page.getByRole('dialog');
  const inFeet = climb(30).map((fix, i) => ({
    ...fix,
    alt: 3281 + 31 * i,
    lat: fix.lat + (i === 9 ? 1 : 0),
  }));
  await drop(page, { '<b>hop.csv': csv(inFeet).replace('alt (m)', 'alt') });
  const summary = () => textOf(dialog.getByRole('status').first());
  await expect
    .poll(summary)
    .toMatch(/30 fixes over 5 min from 2024-03-15 10:00:00 UTC · highest 4180 m/);
  expect(await textOf(dialog)).toMatch(
    /^<b>hop.csv .*taken as metres\. Dropped 1 of the 30 fixes as spikes/,
  );
  expect(
    (await pixelsOf(dialog.getByLabel('Map of the track'), COLORS.case21)).length,
  ).toBeGreaterThan(30);
  await expectAccessible(page, 'a track', 'dialog');

  await dialog.getByLabel('Altitude unit').selectOption('feet');
  await expect.poll(summary).toMatch(/highest 1274 m/);
  expect(await textOf(dialog.getByLabel('Findings'))).not.toMatch(/feet or metres/);
  await button(dialog, 'Run').click();
  expect(await textOf(page.getByRole('note', { name: 'What is simulated' }))).toMatch(
    /recorded track \(<b>hop.csv\); the receiver along it is simulated.*typical/,
  );
  await goTo(page, 100);
  expect(await textOf(panel(page, 'Playback'))).toMatch(/00:01:40 2024-03-15 10:01:40 UTC/);
  expect(
    await page.getByRole('table', { name: 'Measurements' }).getByRole('row').count(),
  ).toBeGreaterThan(6);
  await button(page, 'Play').click();
  await expect.poll(() => timeOf(page)).toBeGreaterThan(105);
  // 3281 ft, and 48 m of geoid.
  const [start] = readCsv(pelorus(archive, 'export', '2', '--format', 'csv').stdout);
  expect(Number(start.true_height_m)).toBeCloseTo(1048, -0.5);

  await drop(page, { 'two.gpx': gpx(climb(), climb(9, { lat: 50 })) });
  // The file overlaps the open run, so it is first offered as a solution of that.
  await button(dialog, 'Fly along it instead…').click();
  await expect.poll(() => textOf(dialog)).toMatch(/has 2 flights. Choose one/);
  expect(await button(dialog, 'Run').isDisabled()).toBe(true);
  await dialog.getByLabel('Flight').selectOption('2');
  await expect.poll(summary).toMatch(/9 fixes/);
  await drop(page, { 'week.alm': yuma() });
  await expect.poll(() => textOf(dialog)).toMatch(/week.alm is dated 2019-04-06.*left out: G03/);
  await dialog.getByLabel('smoother').uncheck();
  await button(dialog, 'When to leave…').click();
  await button(dialog, 'Close').click();
  await button(dialog, 'When to leave…').click();
  await dialog.getByRole('button', { name: /Worst time to leave/ }).click();
  const [, worst] = /Worst time to leave (\d\d:\d\d)/.exec(await textOf(dialog));
  expect(await textOf(dialog)).toContain(`Leaving at ${worst} UTC`);
  await expectAccessible(page, 'a plan', 'dialog');
  await button(dialog, 'Fly it at this time…').click();
  expect(await dialog.getByLabel('Start, UTC').inputValue()).toBe(`2024-03-15 ${worst}:00`);
  expect(await dialog.getByLabel('smoother').isChecked()).toBe(false);
  expect(await summary()).toMatch(/9 fixes/);
  await button(dialog, 'Run').click();
  await dialog.waitFor({ state: 'hidden' });
  await expect
    .poll(() => textOf(panel(page, 'Playback')))
    .toContain(`2024-03-15 ${worst.slice(0, 2)}`);
  expect(complaints).toEqual([]);
});
