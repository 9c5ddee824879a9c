import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pelorusJson, scratchPaths } from '../support/app';
import { browserSessions, button, download, textOf, upload } from './support';

const scratch = scratchPaths();
const open = browserSessions();

test('a scenario is edited, saved as the file that the command line runs, loaded, and run', async () => {
  const archive = scratch();
  const { page, complaints } = await open(archive);
  await button(page, 'Run again with changes').click();
  const editor = page.getByRole('dialog');

  const latitude = page.getByLabel('Lat of waypoint 4');
  const marker = await editor.locator('.waypoint', { hasText: /^4$/ }).boundingBox();
  await page.mouse.move(marker.x + 10, marker.y + 10);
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

  const saved = await download(button(editor, 'Save…'));
  expect(JSON.parse(String(saved))).toMatchObject({
    ionosphere: { delaySigmaNs: 12.5 },
    path: { waypoints: expect.arrayContaining([expect.objectContaining({ heightM: 9000 })]) },
  });
  await sigma.fill('');
  await upload(button(editor, 'Load…'), 'wrong.json', Buffer.from('{\n"seed" 1}'));
  expect(await textOf(page.getByRole('alert'))).toContain('wrong.json, line 2');
  await upload(button(editor, 'Load…'), 'mine.json', saved);
  await expect.poll(() => sigma.inputValue()).toBe('12.5');

  await button(editor, 'Filters').click();
  await button(editor, 'Remove case-1').click();
  await page.getByLabel('Memory of the performance index').fill('0.5');
  await button(editor, 'Run').click();
  await page.locator('.run.selected', { hasText: 'Run 2' }).waitFor();

  const file = scratch('mine.json');
  writeFileSync(file, saved);
  const scripted = pelorusJson(scratch(), 'run', file, '--filter', 'case-21:gamma=0.5');
  expect(pelorusJson(archive, 'show', '2').solutions).toEqual(scripted.solutions);
  expect(complaints).toEqual([]);
});
