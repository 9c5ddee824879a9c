import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pelorus, pelorusJson, scratchPaths } from '../support/app';
import { browserSessions, button, goTo, textOf } from './support';

const scratch = scratchPaths();
const open = browserSessions();

test('runs are made, renamed, exported and deleted, all without WebGL', async () => {
  const archive = scratch();
  const { page, complaints } = await open(archive, { webgl: false });
  await page.getByText('The globe cannot be drawn').waitFor();

  await button(page, 'New run').click();
  await page.getByRole('checkbox', { name: 'case-1' }).uncheck();
  await page.getByRole('checkbox', { name: 'case-8' }).check();
  await page.getByLabel('Seed').fill('7');
  await button(page, 'Run').click();
  await expect.poll(() => textOf(page.getByLabel('Map legend'))).toMatch(/case-8 .* case-21/);
  expect(pelorusJson(archive, 'show', '2').seed).toBe(7);

  const name = '<img src=x onerror=alert(1)> & "co"';
  await button(page, 'Rename').click();
  await page.keyboard.type(name);
  await page.keyboard.press('Enter');
  await page.getByText(name).waitFor();
  expect(pelorusJson(archive, 'show', '2').name).toBe(name);

  await button(page, 'Export CSV').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'case-8' }).click(),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toBe(
    pelorus(archive, 'export', '2', '--format', 'csv').stdout,
  );
  await page.keyboard.press('Escape');

  for (const id of [2, 1]) {
    await expect.poll(() => textOf(page.locator('.run.selected'))).toContain(`Run ${id}`);
    await goTo(page, 100);
    await button(page, 'Delete').click();
    await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  }
  await page.getByText('The archive is empty').waitFor();
  expect(pelorusJson(archive, 'list')).toEqual([]);
  expect(complaints).toEqual([]);
});

test('the dialog explains a wrong filter, shows progress, and cancels', async () => {
  const archive = scratch();
  const { page } = await open(archive, { webgl: false });
  await button(page, 'New run').click();
  await page.getByLabel('Own filter').fill('adr:qa=-1');
  await button(page, 'Run').click();
  expect(await textOf(page.getByRole('alert'))).toContain('qa must be a number from 0');

  // A run ends sooner than a click, so hold the request, and cancel before it is answered.
  const { promise: held, resolve: release } = Promise.withResolvers();
  const filters = Array.from({ length: 32 }, (_, i) => `adr:qa=${i + 1}`);
  await page.route('**/jobs', async (route) => {
    await held;
    await route.continue({ postData: JSON.stringify({ filters }) });
  });
  await button(page, 'Run').click();
  await page.getByRole('progressbar').waitFor();
  await button(page, 'Cancel').click();
  const cancelled = page.waitForResponse((response) => response.request().method() === 'DELETE');
  release();
  expect(await (await cancelled).json()).toMatchObject({ status: 'cancelled' });
  expect(await page.getByRole('dialog').count()).toBe(0);
  expect(pelorusJson(archive, 'list')).toHaveLength(1);
});
