import { expect, test } from 'vitest';
import { pelorusJson, scratchPaths } from '../support/app';
import { filled } from '../support/archives';
import { browserSessions, button, goTo, panel, textOf, timeOf } from './support';

const scratch = scratchPaths();
const open = browserSessions();

const hashOf = (page) => new URL(page.url()).hash;
const edit = (page, hash) => page.evaluate((next) => void (location.hash = next), hash);
const openRun = (page) => textOf(page.locator('.run-bar p'));

test('the address holds the screen, the run, the time and the overlays', async () => {
  const archive = filled(scratch(), 'First', 'Second');
  pelorusJson(archive, 'montecarlo', '--seeds', '1-2', '--until', '60', '--filter', 'case-21');
  const { page } = await open(archive);

  const entries = await page.evaluate(() => history.length);
  for (const timeS of [50, 75, 100]) await goTo(page, timeS);
  await expect.poll(() => hashOf(page)).toBe('#run=2&t=100');
  expect(await page.evaluate(() => history.length)).toBe(entries);

  await edit(page, '#1');
  await expect.poll(() => openRun(page)).toMatch(/^First Run 1/);
  // An index, as release 1.0.0 wrote it, is read and then replaced by the name.
  await edit(page, '#run=1&t=25&overlay=2.1&overlay=2:case-21');
  await page.getByLabel('Map legend').getByText('run 2 case-21').waitFor();
  expect(await timeOf(page)).toBe(25);

  // The reload comes before the address has the new time.
  await goTo(page, 150);
  await page.reload();
  await page.getByLabel('Map legend').getByText('run 2 case-21').waitFor();
  expect(await timeOf(page)).toBe(150);

  // A run that is chosen in the list has its overlays again.
  await page.getByRole('button', { name: /^Second Run 2/ }).click();
  await expect.poll(() => hashOf(page)).toBe('#run=2&t=150');
  await page.getByRole('button', { name: /^First Run 1/ }).click();
  await page.getByLabel('Map legend').getByText('run 2 case-21').waitFor();

  // The choice of overlays is for one run, and goes when Back opens another.
  await button(page, 'Compare').click();
  await button(page, 'Overlay').click();
  await page.getByRole('dialog').waitFor();
  await page.goBack();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await page.goForward();
  await page.getByLabel('Map legend').getByText('run 2 case-21').waitFor();

  await page.keyboard.press('e');
  await page.getByRole('button', { name: /^Worst/ }).click();
  await expect.poll(() => openRun(page)).toMatch(/Run 3 .* a trial of experiment 1/);
  await page.goBack();
  await panel(page, 'Result').waitFor();
  await page.reload();
  await page.getByRole('button', { name: /^Worst/ }).waitFor();
  await page.goBack();
  await page.getByLabel('Map legend').getByText('run 2 case-21').waitFor();
  expect([await timeOf(page), hashOf(page)]).toEqual([150, '#run=1&t=150&overlay=2:case-21']);
  await page.goForward();
  await page.goForward();

  // A changed flight has the trial's name and seed, but is not the trial.
  await expect.poll(() => openRun(page)).toMatch(/Run 3/);
  const { name, seed } = pelorusJson(archive, 'show', '3');
  pelorusJson(archive, 'run', '--until', '10', '--seed', String(seed), '--name', name);
  await page.getByLabel('Run list').getByText('Run 4').waitFor();
  await button(page, 'Back to the experiment').click();
  await page.getByRole('button', { name: /^Worst/ }).click();
  await expect.poll(() => openRun(page)).toMatch(/Run 3/);

  await edit(page, '#run=99');
  await page.getByText('There is no run 99').waitFor();
  await edit(page, '#experiment=99');
  await page.getByText('There is no experiment 99').waitFor();
  await edit(page, '#nowhere');
  await page.getByRole('alert').getByText('is not an address').waitFor();
  await edit(page, '#run=1&overlay=99.0');
  await expect
    .poll(() => textOf(page.locator('.notices')))
    .toBe('The overlay from run 99 is left out: run 99 is not in the archive.');
  await page.keyboard.press('e');
  await page.getByRole('button', { name: /^Worst/ }).waitFor();
  expect(await textOf(page.locator('.notices'))).toBe('');

  for (const width of [1024, 800]) {
    await page.setViewportSize({ width, height: 720 });
    for (const hash of ['#experiment=1', '#run=1']) {
      await edit(page, hash);
      await panel(page, hash === '#run=1' ? 'This epoch' : 'Result').waitFor();
      const rightmost = () =>
        page
          .locator('.panel > header button:visible, .app-tools:visible')
          .evaluateAll((all) => Math.max(...all.map((each) => each.getBoundingClientRect().right)));
      await expect.poll(rightmost).toBeLessThanOrEqual(width);
    }
  }
});

test('a double click deletes one run, Undo brings back what it names, and the open run is listed', async () => {
  const names = Array.from({ length: 30 }, (_, index) => `Flight ${index + 1}`);
  const archive = filled(scratch(), ...names);
  const { page, complaints } = await open(archive);
  const selected = page.locator('.run.selected');
  const notice = page.locator('.notices');

  // The second click comes when the next run's bin is under the pointer.
  const { x, y } = await button(page, 'Delete').boundingBox();
  await page.mouse.click(x + 14, y + 14);
  await selected.getByText('Run 29').waitFor();
  expect(await button(page, 'Delete').boundingBox()).toMatchObject({ x, y });
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await button(page, 'Delete').press('Enter');
  await selected.getByText('Run 28').waitFor();
  await expect.poll(() => textOf(notice)).toBe('Deleted runs 30 and 29. Undo');
  await button(page, 'Undo').click();
  await selected.getByText('Run 30').waitFor();
  expect(pelorusJson(archive, 'list')).toHaveLength(30);

  await edit(page, '#1');
  await selected.getByText('Run 1 ·').waitFor();
  await page.getByLabel('Search the runs').fill('Run 2');
  expect(await textOf(page.getByLabel('Run list').locator('strong'))).toBe('Flight 2');
  expect(await textOf(selected.locator('strong'))).toBe('Flight 1');
  expect(complaints).toEqual([]);
});

test('bookmarks change one at a time, through Undo and from two tabs', async () => {
  const archive = filled(scratch(), 'Marked');
  const { page } = await open(archive);
  const other = await page.context().newPage();
  await other.goto(page.url());
  const begin = async (tab, timeS) => {
    await goTo(tab, timeS);
    await button(tab, 'Bookmark this moment').click();
  };
  const save = async (tab, note) => {
    await tab.getByRole('dialog').getByLabel('Note').fill(note);
    await button(tab, 'Save').click();
  };
  const notes = () => pelorusJson(archive, 'show', '1').bookmarks.map(({ note }) => note);

  await begin(page, 5);
  await button(page, 'Remove').click();
  await begin(page, 50);
  await begin(other, 100);
  await save(other, 'theirs');
  await save(page, 'mine');
  await button(page, 'Undo').click();
  await expect.poll(notes).toEqual(['z', 'mine', 'theirs']);

  await begin(page, 200);
  await begin(other, 200);
  await save(other, 'first');
  await other.getByRole('dialog').waitFor({ state: 'detached' });
  await save(page, 'second');
  expect(await textOf(page.getByRole('alert'))).toMatch(/"first" was saved elsewhere/);
  await button(page, 'Replace it').click();
  await expect.poll(notes).toEqual(['z', 'mine', 'theirs', 'second']);
});
