import { readFileSync, statSync, truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pelorus, pelorusJson, scratchPaths } from '../support/app';
import { filled } from '../support/archives';
import { browserSessions, button, download, expectAccessible, panel, textOf } from './support';

const scratch = scratchPaths();
const open = browserSessions();

const jobsButton = (page) => page.locator('.jobs-button:visible');

async function startLongExperiment(page, name) {
  await button(page, 'New experiment').click();
  await page.getByLabel('Seeds').fill('1-5000');
  await page.getByLabel('Name', { exact: true }).fill(name);
  await button(page, 'Run').click();
  await page.getByRole('progressbar').waitFor();
}

test('a job outlives its dialog and a reload, and says when the server has stopped', async () => {
  const { page, server } = await open(filled(scratch(), 'Only'));
  const jobs = page.getByLabel('Job list').getByRole('listitem');
  await page.keyboard.press('e');
  await startLongExperiment(page, 'Long');
  await page.keyboard.press('Escape');
  await button(page, 'Show jobs').click();
  await button(jobs, 'Cancel').click();
  await button(jobs, 'Back to the form').click();
  expect(await page.getByLabel('Seeds').inputValue()).toBe('1-5000');

  await button(page, 'Run').click();
  await button(page, 'Continue in background').click();
  await button(page, 'Show jobs').waitFor();
  await page.reload();
  await expect.poll(() => textOf(jobsButton(page))).toMatch(/^1 job, \d+ %$/);
  await jobsButton(page).click();
  await jobs.first().getByRole('progressbar').waitFor();
  expect(await textOf(jobs.last())).toMatch(/Long Cancelled/);
  await expectAccessible(page, 'jobs', '#jobs');
  await button(jobs, 'Cancel').click();
  await expect.poll(() => textOf(jobsButton(page))).toBe('Jobs');

  await startLongExperiment(page, 'Cut short');
  await server.stop();
  await page.getByRole('dialog').getByText('Pelorus stopped before this was finished').waitFor();
  expect(await button(page, 'Run').isEnabled()).toBe(true);
});

test('a job that ends elsewhere says so, and so does every export', async () => {
  const archive = filled(scratch(), 'First', 'Second');
  pelorusJson(archive, 'montecarlo', '--seeds', '1-2', '--until', '60', '--filter', 'case-21');
  const { page } = await open(archive);
  const openRun = () => textOf(page.locator('.run-bar p'));

  // The what-if's request is held until another run is open.
  const { promise: hasMoved, resolve: release } = Promise.withResolvers();
  await page.route('**/jobs', (route) => hasMoved.then(() => route.continue()));
  await panel(page, 'This epoch').getByRole('checkbox', { checked: true }).first().uncheck();
  await page.getByRole('button', { name: /^Run it/ }).click();
  await page.getByRole('button', { name: /^First/ }).click();
  await expect.poll(openRun).toMatch(/^First/);
  release();
  await page.getByRole('status').getByText('Saved as run 3.').waitFor();
  expect(await openRun()).toMatch(/^First/);
  await button(page, 'Open').click();
  await expect.poll(openRun).toMatch(/^Second, .* Run 3/);

  await button(page, 'Export').click();
  const dialog = page.getByRole('dialog');
  await download(dialog.getByRole('link', { name: 'csv' }));
  await dialog.getByText(/^Finished: .*\.csv, \d+ kB\.$/).waitFor();
  pelorus(archive, 'delete', '3');
  await dialog.getByRole('link', { name: 'gpx' }).click();
  expect(await textOf(dialog.getByRole('alert'))).toMatch(/The export failed: it has been deleted/);
  await button(dialog, 'Close').click();
  await page.getByText(/^Run 3, .* is no longer in the archive/).waitFor();

  await button(page, 'Experiments').click();
  await button(page, 'Export the experiment').click();
  const exported = JSON.parse(String(await download(dialog.getByRole('link', { name: 'json' }))));
  expect(exported.solutions).toEqual(pelorusJson(archive, 'experiments', '1').solutions);
});

test('an archive that is cut short is repaired from the window', async () => {
  const archive = filled(scratch(), 'First', 'Second', 'Last');
  truncateSync(archive, statSync(archive).size - 8192);
  const damaged = readFileSync(archive);
  const { page } = await open(archive, { hasRun: false });

  await button(panel(page, 'Map'), 'Repair…').click();
  await button(page, 'Repair').click();
  const report = page.getByRole('dialog', { name: 'The archive is repaired' });
  expect(await textOf(report.getByLabel('Losses'))).toMatch(/Run 3/);
  await button(report, 'Close').click();
  await page.getByLabel('Time in seconds').waitFor();
  expect(await textOf(panel(page, 'Runs'))).toMatch(/Second.*First/);
  expect(await button(page, 'Repair…').count()).toBe(0);
  expect(readFileSync(archive).equals(damaged)).toBe(true);
});
