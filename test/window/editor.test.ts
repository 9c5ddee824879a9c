import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pelorusJson, scratchPaths } from '../support/app';
import { browserSessions, button, download, goTo, textOf, upload } from './support';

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

  // The map follows what is typed, and a decimal comma is a point.
  const map = await editor.getByLabel('Map of the route').boundingBox();
  await page.getByLabel('Lat of waypoint 11').fill('60,5');
  const lastMarker = editor.locator('.waypoint', { hasText: /^11$/ });
  await expect.poll(async () => (await lastMarker.boundingBox()).y).toBeGreaterThan(map.y);
  await page.keyboard.press('Escape');
  expect(await page.getByLabel('Lat of waypoint 11').inputValue()).toBe('41.5');

  const question = page.getByRole('alertdialog');
  for (const isAsking of [true, false, true, false]) {
    await page.keyboard.press('Escape');
    expect([await question.isVisible(), await editor.isVisible()]).toEqual([isAsking, true]);
  }
  expect(await textOf(editor)).toMatch(/^Scenario New York to Chicago, edited Based on/);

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
  await page.getByLabel('Start of outage 0').fill('700');
  await editor.getByText('Outage 0 starts at 700 s, after the flight ends at 600 s.').waitFor();
  await page.getByLabel('Start of outage 0').fill('300');
  await button(editor, 'Add clock ramp').click();
  await page.getByLabel('Id of clock ramp 0').fill('G99');
  await editor.getByText('Id must be a satellite of the sky').waitFor();
  await button(editor, 'Remove clock ramp 0').click();
  await button(editor, 'Sky').click();
  await page.getByLabel('Satellites out').fill('G77');
  await editor.getByText('G77 cannot be left out').waitFor();
  await page.getByLabel('Satellites out').fill('');
  await button(editor, 'Gyro').click();
  await page.getByLabel('Fit a rate gyro').check();
  await page.getByLabel('σ of white noise').fill('0.1');
  await button(editor, 'Filters').click();
  await button(editor, 'Remove smoother').click();
  await page.getByLabel('Memory of the performance index').fill('0.5');

  const saved = await download(button(editor, 'Save…'));
  expect(JSON.parse(String(saved))).toMatchObject({
    ionosphere: { delaySigmaNs: 12.5 },
    gyro: { noiseDegps: 0.1 },
    faults: { clockRamps: [], outages: [{ startS: 300, durationS: 60 }] },
    path: { waypoints: expect.arrayContaining([expect.objectContaining({ heightM: 9000 })]) },
  });
  await button(editor, 'Remove imm').click();
  await button(editor, 'Ionosphere').click();
  await sigma.fill('');
  await upload(button(editor, 'Load…'), 'wrong.json', Buffer.from('{\n"seed" 1}'));
  expect(await textOf(page.getByRole('alert'))).toContain('wrong.json, line 2');
  await upload(button(editor, 'Load…'), 'mine.json', saved);
  await button(question, 'Discard').click();
  await expect.poll(() => sigma.inputValue()).toBe('12.5');

  await button(editor, 'Run').click();
  await page.locator('.run.selected', { hasText: 'Run 2' }).waitFor();
  await page.getByRole('button', { name: /^Outage of every satellite 60 s from 300 s/ }).click();
  expect(await textOf(page.getByRole('table', { name: 'Measurements' }))).toMatch(
    /Gyro turn rate, °\/s −?\d\.\d{3} case-21/,
  );

  const file = scratch('mine.json');
  writeFileSync(file, saved);
  const scripted = pelorusJson(scratch(), 'run', file);
  expect(scripted.solutions.map(({ filter }) => filter)).toEqual(['case-21:gamma=0.5', 'imm']);
  expect(pelorusJson(archive, 'show', '2').solutions).toEqual(scripted.solutions);
  expect(complaints).toEqual([]);
});

test('a dialog asks before it loses anything, but not if it is untouched; a number is taken whole', async () => {
  const archive = scratch();
  pelorusJson(archive, 'run', '--until', '60');
  const { page, complaints } = await open(archive);
  const [dialog, question] = [page.getByRole('dialog'), page.getByRole('alertdialog')];
  const isUnloadRefused = () =>
    page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

  const typings = [
    ['New run', 'Name'],
    ['Settings', 'Tile credit'],
    ['Name, tags and notes', 'Tags'],
  ];
  for (const [opener, label] of typings) {
    await page.getByRole('button', { name: opener }).first().click();
    await dialog.getByLabel(label).fill('mine');
    await button(dialog, 'Cancel').click();
    await button(question, 'Keep editing').click();
    expect(await isUnloadRefused()).toBe(true);
    await dialog.getByLabel(label).fill('');
    expect(await isUnloadRefused()).toBe(false);
    await page.keyboard.press('Escape');
    await dialog.waitFor({ state: 'hidden' });
  }

  const gdop = page.getByLabel('Poor GDOP');
  const saves: unknown[] = [];
  page.on('request', (request) => {
    if (request.postData()?.includes('poorGdop')) saves.push(request.postDataJSON().poorGdop);
  });
  await gdop.focus();
  await page.keyboard.type('20000');
  await gdop.press('Enter');
  await page.getByText('Poor GDOP must be a number from 1 to 10000.').waitFor();
  await gdop.press('Escape');
  expect(await gdop.inputValue()).toBe('6');
  await gdop.click();
  await page.keyboard.type('1,5');
  await gdop.press('Enter');
  await expect.poll(() => saves).toEqual([1.5]);
  expect(await page.locator('input:focus').count()).toBe(0);
  await goTo(page, 61);
  await page.getByText('From 0 to 60 s').waitFor();
  expect(complaints).toEqual([]);
});
