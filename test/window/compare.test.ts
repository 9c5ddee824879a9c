import { writeFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { pelorus, pelorusJson, scratchPaths } from '../support/app';
import {
  browserSessions,
  button,
  drop,
  expectAccessible,
  goTo,
  textOf,
  timeOf,
  upload,
} from './support';

const scratch = scratchPaths();
const open = browserSessions();

const NAME = '<b>théirs</b> 1/2 & "co"';

/** It flies two minutes, and gives the solution as an RTKLIB file. */
function fly(archive: string, start: string, ...flags: string[]): string {
  const { id } = pelorusJson(
    archive,
    ...['run', '--sky', 'phase-3', '--until', '120', '--start', start, '--filter', 'imm', ...flags],
  );
  return pelorus(archive, 'export', String(id), '--format', 'pos', '--filter', 'imm').stdout;
}

function rowOf(page: Page, label: string) {
  const checkbox = page.getByRole('checkbox', { name: label, exact: true });
  return page.locator('.measures tbody tr').filter({ has: checkbox });
}

async function cellOf(page: Page, label: string, heading: RegExp): Promise<string> {
  const headings = await page.locator('.measures thead th').allInnerTexts();
  const cells = await rowOf(page, label).locator('th, td').allInnerTexts();
  return cells[headings.findIndex((each) => heading.test(each))];
}

test('a dropped file becomes a solution, which is made the reference, renamed and removed', async () => {
  const archive = scratch();
  const pos = fly(archive, '2024-03-01T12:00:30Z', '--seed', '2');
  fly(archive, '2024-03-01T12:00:00Z', '--filter', 'case-21');
  const { page, complaints } = await open(archive);
  const dialog = page.getByRole('dialog');
  const shown = () => pelorusJson(archive, 'show', '2');
  await goTo(page, 50);

  await drop(page, { 'theirs.pos': pos });
  await expect
    .poll(() => textOf(dialog))
    .toMatch(/Add a solution to run 2 .* 12:00:30 to 12:02:30 UTC.* 12:00:00 to 12:02:00 UTC/);
  await expectAccessible(page, 'adding a solution', 'dialog');
  await dialog.getByLabel('Name').fill('imm');
  await button(dialog, 'Add').click();
  expect(await textOf(dialog.getByRole('alert'))).toContain('already has a solution named');
  await dialog.getByLabel('Name').fill('');
  await button(dialog, 'Add').click();
  await rowOf(page, 'theirs').waitFor();

  // The two flights share 90 s, at one epoch in 1.25 s.
  expect(await cellOf(page, 'theirs', /Epochs/)).toBe('73');
  expect(await textOf(rowOf(page, 'theirs'))).toContain('over its own 90 s');
  const { cep95M } = shown().solutions[0].measures;
  expect(Number(await cellOf(page, 'imm', /CEP95/)) / cep95M).toBeCloseTo(1, 1);
  await button(page, 'Where theirs came from').click();
  await page.getByText(/^Left out 24 epochs/).waitFor();
  await page.keyboard.press('Escape');

  await button(page, 'Overlay').click();
  await page.getByRole('group', { name: 'Run 1:' }).getByLabel('imm').check();
  await button(page, 'Close').click();
  expect(await textOf(rowOf(page, 'run 1 imm'))).toContain('lined up by UTC');

  await page.getByLabel('Errors from').selectOption('theirs');
  await expect.poll(() => cellOf(page, 'imm', /Epochs/)).toBe('73');
  expect(await textOf(rowOf(page, 'theirs'))).toContain('the reference');
  expect(await textOf(page.locator('.run-bar'))).toContain('errors from “theirs”');
  await expectAccessible(page, 'comparing', '.plot-scroller');

  await rowOf(page, 'theirs').getByRole('checkbox').uncheck();
  await button(page, 'Rename theirs').click();
  await dialog.getByLabel('Name').fill(NAME);
  await button(dialog, 'Rename').click();
  expect(await rowOf(page, NAME).getByRole('checkbox').isChecked()).toBe(false);
  expect(shown().reference).toBe(NAME);

  await page.getByLabel('Errors from').selectOption({ label: 'True path' });
  await expect.poll(() => cellOf(page, 'imm', /Epochs/)).toBe('97');
  await button(page, 'Distribution').click();
  await page.locator('.compare-distribution canvas').waitFor();

  await button(page, `Remove ${NAME}`).click();
  await button(dialog, 'Cancel').click();
  await button(page, 'Remove case-21').click();
  await button(dialog, 'Remove').click();
  await rowOf(page, 'case-21').waitFor({ state: 'detached' });
  expect(shown().solutions.map(({ filter }) => filter)).toEqual(['imm', NAME]);

  // A command changes the run, and leaves it with as many solutions as it had.
  const file = scratch('other.pos');
  writeFileSync(file, pos);
  pelorusJson(archive, 'add', '2', '--solution', file, '--name', 'other');
  pelorusJson(archive, 'edit', '2', '--remove-solution', 'imm', '--reference', 'other');
  await rowOf(page, 'imm').waitFor({ state: 'detached' });
  await expect.poll(() => page.getByLabel('Errors from').inputValue()).toBe('other');
  expect(await rowOf(page, NAME).getByRole('checkbox').isChecked()).toBe(false);
  expect([await rowOf(page, 'run 1 imm').count(), await timeOf(page)]).toEqual([1, 50]);

  await page.getByRole('button', { name: /Run 1 ·/ }).click();
  await expect.poll(() => timeOf(page)).toBe(20);
  expect(complaints.filter((each) => !each.includes('400'))).toEqual([]);
});

test('a solution with no heights says so, and has its horizontal error', async () => {
  const archive = scratch();
  fly(archive, '2024-03-01T12:00:00Z');
  const gpx = pelorus(archive, 'export', '1', '--format', 'gpx', '--filter', 'imm').stdout;
  const { page } = await open(archive);

  await drop(page, { 'flat.gpx': gpx.replace(/<ele>.*?<\/ele>/g, '') });
  await page.getByRole('dialog').getByText('It has no heights').waitFor();
  await button(page, 'Add').click();
  expect(await textOf(rowOf(page, 'flat'))).toContain('no heights');
  expect(await textOf(page.getByLabel('Run list'))).toMatch(/flat [\d.]+ m horiz\./);
  await button(page, 'Plots').click();
  await page.getByText('flat has no heights.').waitFor();
});

test('an import that fails names no flag of the command line, in its dialog or in Jobs', async () => {
  const { page } = await open(scratch());
  const dialog = page.getByRole('dialog');
  await button(page, 'Compare').click();
  await upload(button(page, 'Add file'), 'route.csv', Buffer.from('lat,lon\n40,-74\n41,-75\n'));
  await button(dialog, 'Add').click();
  expect(await textOf(dialog.getByRole('alert'))).not.toContain('--');
  await button(dialog, 'Cancel').click();
  await page.keyboard.press('j');
  expect(await textOf(page.getByText(/^Failed: /))).toMatch(/^Failed: route\.csv(?!.*--)/);
});

test('a file of another day is offered for flying, and says why it is no solution', async () => {
  const archive = scratch();
  const otherDay = fly(archive, '2024-03-05T08:00:00Z');
  const sameDay = fly(archive, '2024-03-01T12:00:00Z');
  const { page } = await open(archive);
  const bothSpans = /2024-03-05 08:00:00.*2024-03-01 12:00:00/;
  const adding = page.getByRole('dialog', { name: 'Add a solution to run 2' });

  await drop(page, { 'later.pos': otherDay });
  expect(await textOf(page.getByRole('note', { name: 'The open run' }))).toMatch(bothSpans);
  await button(page, 'Add it to run 2 as a solution…').click();
  await button(adding, 'Add').click();
  expect(await textOf(adding.getByRole('alert'))).toMatch(bothSpans);
  await button(adding, 'Cancel').click();
  await page.keyboard.press('Escape');
  await button(page, 'Discard').click();

  await button(page, 'Compare').click();
  await upload(button(page, 'Add file'), 'mine.pos', Buffer.from(sameDay));
  await button(adding, 'Fly along it instead…').click();
  await button(page, 'Run').click();
  await page.locator('.run.selected', { hasText: 'Run 3' }).waitFor();
  expect(pelorusJson(archive, 'show', '2').solutions).toHaveLength(1);
});
