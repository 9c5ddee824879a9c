import { expect, test } from 'vitest';
import { pelorus, pelorusJson, scratchPaths } from '../support/app';
import { execute, filled } from '../support/archives';
import { study } from '../support/scenarios';
import { browserSessions, button, download, goTo, panel, textOf, timeOf, upload } from './support';

const scratch = scratchPaths();
const open = browserSessions();

const HOSTILE = '<img src=x onerror=alert(1)> & "co"';

test('a run is archived, found after a restart, reopened and compared', async () => {
  const archive = scratch();
  const first = await open(archive);
  await first.page.keyboard.press('r');
  for (const name of [/^imm /, /^smoother /]) {
    await first.page.getByRole('checkbox', { name }).uncheck();
  }
  await first.page.getByLabel('Seed').fill('7');
  await button(first.page, 'Run').click();
  await first.page.locator('.run.selected', { hasText: 'seed 7' }).waitFor();
  await button(first.page, 'Name, tags and notes').click();
  await first.page.getByLabel('Name', { exact: true }).fill(HOSTILE);
  await first.page.getByLabel('Tags', { exact: true }).fill('Évora, <b>');
  await button(first.page, 'Save').click();
  await first.page.getByLabel('Run list').getByText(HOSTILE).waitFor();
  await first.close();

  const { page, complaints } = await open(archive);
  const listed = page.getByLabel('Run list').getByRole('listitem');
  // A run that a command makes appears by itself.
  pelorus(archive, 'run', '--until', '10', '--name', 'A late one');
  await expect.poll(() => listed.count()).toBe(3);
  await page.getByLabel('Sort by').selectOption('oldest');
  await listed.first().getByRole('button').first().click();
  await page.getByLabel('Map legend').getByText('imm').waitFor();
  await goTo(page, 2560);

  await page.keyboard.press('/');
  await page.keyboard.type('evora');
  expect(await listed.count()).toBe(1);
  await listed.getByRole('button', { name: HOSTILE }).click();
  await expect.poll(() => textOf(page.getByLabel('Map legend'))).not.toContain('imm');
  expect(await timeOf(page)).toBe(2560);

  await button(page, 'Compare').click();
  await button(page, 'Add filter').click();
  await page.getByLabel('Spectral density').fill('1');
  await button(page, 'Run').click();
  await page.getByRole('figure', { name: 'case-1:qa=1 minus case-21' }).waitFor();
  await button(page, 'Overlay').click();
  await page.getByRole('group', { name: 'Run 1:' }).getByLabel('case-21').check();
  await button(page, 'Close').click();
  await page.getByRole('figure', { name: 'run 1 case-21 minus case-21' }).waitFor();

  const solutions = [
    ...pelorusJson(archive, 'show', '2').solutions,
    pelorusJson(archive, 'show', '1').solutions[0],
  ];
  await button(page, 'By phase').click();
  const rows = page.getByRole('table', { name: 'Measures by phase' }).locator('tbody tr');
  for (const [index, { measures, phases }] of solutions.entries()) {
    const cells = await rows.nth(index).locator('td').allInnerTexts();
    expect([cells[0], cells[4]]).toEqual(
      [measures, phases[3].measures].map((each) => each.rssPositionErrorM.toFixed(0)),
    );
  }
  await rows.first().getByRole('checkbox').uncheck();
  await page.getByRole('figure', { name: 'run 1 case-21 minus case-1:qa=1' }).waitFor();
  expect([...first.complaints, ...complaints]).toEqual([]);
});

test('runs are exported, imported, deleted and restored, all without WebGL', async () => {
  const archive = scratch();
  const { page, complaints } = await open(archive, { globe: 'without WebGL' });
  await page.getByText('It needs WebGL').waitFor();

  await button(page, 'Export').click();
  await page.getByLabel('One solution').selectOption('case-21');
  const gpx = await download(page.getByRole('link', { name: 'gpx' }));
  expect(String(gpx)).toBe(
    pelorus(archive, 'export', '1', '--format', 'gpx', '--filter', 'case-21').stdout,
  );
  const runFile = await download(page.getByRole('link', { name: 'run' }));
  await page.keyboard.press('Escape');

  await button(page, 'Delete').click();
  await page.getByText('The archive is empty').waitFor();
  expect(pelorusJson(archive, 'list')).toEqual([]);
  await button(page, 'Undo').click();
  await goTo(page, 100);

  await upload(button(page, 'Open files'), 'mine.pelorus', runFile);
  await page.locator('.run.selected', { hasText: 'Run 2' }).waitFor();
  const [imported, restored] = pelorusJson(archive, 'list');
  expect({ ...imported, id: 1 }).toEqual(restored);
  expect(complaints).toEqual([]);

  await upload(button(page, 'Open files'), 'cut.pelorus', runFile.subarray(0, 5000));
  expect(await textOf(page.getByRole('alert'))).toMatch(/cut.pelorus was not imported: .*cut off/);
});

test('the new-run dialog explains what is wrong, shows progress, and cancels', async () => {
  const { page } = await open(scratch());
  await button(page, 'New run').click();
  await page.getByLabel('Flight', { exact: true }).selectOption('date-line');
  await page.getByRole('dialog').getByText('across longitude 180').waitFor();
  await page.getByLabel('Seed').fill('1.5');
  expect(await textOf(page.getByRole('alert'))).toContain('The seed must be a whole number');
  await page.getByLabel('Seed').fill('2');
  for (const name of [/^case-21 /, /^imm /, /^smoother /]) {
    await page.getByRole('checkbox', { name }).uncheck();
  }
  expect([await textOf(page.getByRole('alert')), await button(page, 'Run').isDisabled()]).toEqual([
    'Choose at least one filter.',
    true,
  ]);
  await page.getByRole('checkbox', { name: /^case-3 / }).check();

  // The study's run ends sooner than a click, so the request is swapped for a long one.
  const filters = Array.from({ length: 14 }, (_, i) => `adr:qa=${i + 1}`);
  const postData = JSON.stringify({ scenario: study('receiver.slotS=0.05'), filters });
  await page.route('**/jobs', (route) => route.continue({ postData }));
  await button(page, 'Run').click();
  await page.getByText(/Flying the route|Working out|Running adr/).waitFor();
  const cancelled = page.waitForResponse((response) => response.request().method() === 'DELETE');
  await button(page, 'Cancel').click();
  expect(await (await cancelled).json()).toMatchObject({ status: 'cancelled' });
  await page.getByRole('dialog').getByText('The job was cancelled.').waitFor();
  expect(await page.getByLabel('Seed').inputValue()).toBe('2');
});

test('a damaged run hides no other and can be deleted, and a command’s run appears', async () => {
  const archive = filled(scratch(), 'Intact', 'No summary', 'No columns', 'Newest');
  execute(
    archive,
    "UPDATE runs SET analysis = '' WHERE id = 2; UPDATE solutions SET packed = x'00' WHERE run_id = 3",
  );
  const { page } = await open(archive);
  const list = () => textOf(panel(page, 'Runs'));
  await expect.poll(list).toMatch(/Run 2 is damaged.*Newest.*No columns.*Intact/);
  await page.getByRole('button', { name: /^No columns/ }).click();
  await page
    .getByText(/run 3 is damaged/)
    .first()
    .waitFor();
  await button(page, 'Delete Run 2').click();
  await expect.poll(list).not.toMatch(/Run 2/);

  pelorus(archive, 'run', '--until', '10', '--name', 'From a command');
  await expect.poll(list).toMatch(/From a command/);
  await button(page, 'Name, tags and notes').click();
  pelorus(archive, 'edit', '3', '--notes', 'Meanwhile');
  await page.getByRole('dialog').getByLabel('Name').fill('Renamed');
  await button(page, 'Save').click();
  await expect.poll(list).toMatch(/Renamed.*Meanwhile/);
});
