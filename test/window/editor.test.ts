import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pelorusJson, scratchPaths } from '../support/app';
import { browserSessions, button, download, textOf, upload } from './support';

const scratch = scratchPaths();
const open = browserSessions();

test('a scenario is edited, saved as the file that the command line runs, loaded, and run', async () => {
  const archive = scratch();
  pelorusJson(archive, 'run', '--until', '600');
  const { page, complaints } = await open(archive);
  await button(page, 'Run again with changes').click();
  const editor = page.getByRole('dialog');

  const latitude = page.getByLabel('Lat of waypoint 4');
  const waypoint = editor.locator('.waypoint', { hasText: /^4$/ });
  await waypoint.hover();
  const marker = await waypoint.boundingBox();
  await page.mouse.down();
  await page.mouse.move(marker.x + 40, marker.y + 60, { steps: 4 });
  await page.mouse.up();
  await expect.poll(async () => Number(await latitude.inputValue())).toBeLessThan(39.9);
  await page.getByLabel('Height of waypoint 4').fill('9000');

  await button(editor, 'Add waypoint').click();
  await page.getByLabel('Lat of waypoint 11').fill('41.5');
  expect(await page.getByLabel('Lat of waypoint 10').inputValue()).toBe('41.42');
  await page.keyboard.press('Enter');
  await page.keyboard.press('Escape');
  expect(await textOf(page.getByRole('alert'))).toContain('Esc again to discard');
  await page.keyboard.press('Tab');

  await button(editor, 'Ionosphere').click();
  const sigma = page.getByLabel('σ of the vertical delay');
  await sigma.fill('-1');
  expect(await textOf(sigma.locator('..'))).toMatch(
    /ns default 5 must be a number from 0 to 1000 \(ns\)$/,
  );
  expect(await button(editor, 'Run').isDisabled()).toBe(true);
  await sigma.fill('12.5');

  await button(editor, 'Faults').click();
  await button(editor, 'Add outage').click();
  await page.getByLabel('Start of outage 0').fill('300');
  await button(editor, 'Add clock ramp').click();
  await page.getByLabel('Id of clock ramp 0').fill('G99');
  await editor.getByText('Id must be a satellite of the sky').waitFor();
  await button(editor, 'Remove clock ramp 0').click();
  await button(editor, 'Gyro').click();
  await page.getByLabel('Fit a rate gyro').check();
  await page.getByLabel('σ of white noise').fill('0.1');
  await button(editor, 'Ionosphere').click();

  const saved = await download(button(editor, 'Save…'));
  expect(JSON.parse(String(saved))).toMatchObject({
    ionosphere: { delaySigmaNs: 12.5 },
    gyro: { noiseDegps: 0.1 },
    faults: { clockRamps: [], outages: [{ startS: 300, durationS: 60 }] },
    path: { waypoints: expect.arrayContaining([expect.objectContaining({ heightM: 9000 })]) },
  });
  await sigma.fill('');
  await upload(button(editor, 'Load…'), 'wrong.json', Buffer.from('{\n"seed" 1}'));
  expect(await textOf(page.getByRole('alert'))).toContain('wrong.json, line 2');
  await upload(button(editor, 'Load…'), 'mine.json', saved);
  await expect.poll(() => sigma.inputValue()).toBe('12.5');

  await button(editor, 'Filters').click();
  await button(editor, 'Remove smoother').click();
  await page.getByLabel('Memory of the performance index').fill('0.5');
  await button(editor, 'Run').click();
  await page.locator('.run.selected', { hasText: 'Run 2' }).waitFor();
  await page.getByRole('button', { name: /^Outage of every satellite 60 s from 300 s/ }).click();
  expect(await textOf(page.getByRole('table', { name: 'Measurements' }))).toMatch(
    /Gyro turn rate, °\/s −?\d\.\d{3} case-21/,
  );

  const file = scratch('mine.json');
  writeFileSync(file, saved);
  const scripted = pelorusJson(
    scratch(),
    'run',
    file,
    '--filter',
    'case-21:gamma=0.5',
    '--filter',
    'imm',
  );
  expect(pelorusJson(archive, 'show', '2').solutions).toEqual(scripted.solutions);
  expect(complaints).toEqual([]);
});
