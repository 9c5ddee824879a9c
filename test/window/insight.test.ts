import { expect, test } from 'vitest';
import { pelorusJson, scratchPaths } from '../support/app';
import { expectWithin } from '../support/maths';
import {
  browserSessions,
  button,
  COLORS,
  download,
  goTo,
  panel,
  pixelsIn,
  pixelsOf,
  textOf,
  timeOf,
} from './support';

const scratch = scratchPaths();
const open = browserSessions();

test('the event list leads to the worst geometry, where north is the weak direction', async () => {
  const archive = scratch();
  const { page, complaints } = await open(archive);
  const intervals = page.getByLabel('Event list').getByRole('button', { name: /^Poor geometry/ });
  expect(await intervals.count()).toBe(2);
  await intervals.last().click();
  expect(await timeOf(page)).toBe(2558.75);
  expect(await textOf(page.getByRole('note', { name: 'Why' }))).toMatch(
    /^The weak direction is north–south .* times worse .* G01, G05 and G07 .* ends at 3392.5 s/,
  );
  const weakAxis = await page.locator('.sky-plot .weak').boundingBox();
  expect(weakAxis.height).toBeGreaterThan(5 * weakAxis.width);

  await button(page, 'Kinds of event').click();
  for (const kind of ['Errors outside their ellipse', 'Waypoints', 'Sources that']) {
    await page.getByLabel(kind).uncheck();
  }
  await page.keyboard.press('Escape');
  const after = async (key: string) => (await page.keyboard.press(key), timeOf(page));
  expect([await after('p'), await after('p'), await after('n')]).toEqual([
    1293.75, 1011.25, 1293.75,
  ]);

  await page.keyboard.press('b');
  await page.getByLabel('Note', { exact: true }).fill('<i>G02</i> goes');
  await page.keyboard.press('Enter');
  await page.getByLabel('Event list').getByText('<i>G02</i> goes').waitFor();
  expect(pelorusJson(archive, 'show', '1').bookmarks).toEqual([
    { timeS: 1293.75, note: '<i>G02</i> goes' },
  ]);

  await button(page, 'Edit the bookmark').click();
  await button(page, 'Remove').click();
  await button(page, 'Edit the bookmark').waitFor({ state: 'detached' });
  await button(page, 'Undo').click();
  await button(page, 'Edit the bookmark').waitFor();

  await page.getByLabel('Poor GDOP').fill('20');
  await page.keyboard.press('Enter');
  await expect.poll(() => intervals.count()).toBe(1);

  await button(page, 'Go to worst').click();
  expect(await timeOf(page)).toBe(2558.75);

  await button(page, 'Search a series').click();
  await page.getByLabel('Quantity').selectOption({ label: 'Height above sea level' });
  await page.getByLabel('Comparison').selectOption('under');
  await page.getByLabel('Value', { exact: true }).fill('5000');
  expect(await page.getByLabel('Event list').getByRole('button').count()).toBe(2);
  expect(complaints).toEqual([]);
});

test('a what-if shows its DOP at once, shades the map, and runs with one click', async () => {
  const archive = scratch();
  const { page, complaints } = await open(archive);
  const dops = () => textOf(page.getByRole('table', { name: 'Dilution of precision' }));
  await goTo(page, 1150);
  expect(await dops()).toMatch(/with 2.15 1.68 0.75 0.91 0.63 without 3.\d\d/);

  await button(page, 'Whole flight').click();
  await button(page, 'Map layers').click();
  await page.getByLabel('Satellites in view').check();
  await page.getByLabel('By GDOP').check();
  await page.keyboard.press('Escape');
  const map = page.getByRole('application', { name: 'Map of the flight' });
  expect((await pixelsOf(map, '#f0f96a')).length).toBeGreaterThan(20);
  const shading = () => page.locator('.map-shade').evaluate((canvas) => canvas.toDataURL());
  const shade = await shading();

  await page.getByRole('checkbox', { name: 'G05' }).uncheck();
  const whatIfGdop = /what if (\S+)/.exec(await dops())[1];
  expect(Number(whatIfGdop)).toBeGreaterThan(2.15);
  expect((await shading()) === shade).toBe(false);
  await page.getByLabel('Mask, in degrees').fill('15');
  expect(await dops()).toContain('what if undefined with 1 satellite');
  await page.getByRole('note', { name: 'Why' }).getByText('Only G01 is in view').waitFor();
  await page.getByLabel('Mask, in degrees').fill('10');

  await button(page, 'Run it: without G05').click();
  await expect
    .poll(dops)
    .toMatch(
      new RegExp(
        `^[^\\d]* with ${whatIfGdop} .* without undefined with 3 satellites what if change`,
      ),
    );
  expect(pelorusJson(archive, 'show', '2').name).toBe('New York to Chicago, without G05');
  expect(complaints).toEqual([]);
});

test('the plots share one cursor and one zoom, and they and the map save as PNG', async () => {
  const { page, complaints } = await open(scratch());
  const axis = () => textOf(page.getByLabel('Time axis'));
  const { x, y, width } = await page.locator('.plot-area').boundingBox();
  const xAt = (timeS: number) => x + (width * timeS) / 6685;

  const openingS = await timeOf(page);
  await page.mouse.move(xAt(6000), y + 50);
  expect(await textOf(page.getByRole('figure', { name: 'DOP' }))).toContain('GDOP 2.28');
  expect(await timeOf(page)).toBe(openingS);
  await page.mouse.click(xAt(2500), y + 50);
  expectWithin(await timeOf(page), 2500, 10);

  await page.mouse.move(xAt(2300), y + 50);
  await page.mouse.down();
  await page.mouse.move(xAt(2900), y + 200);
  await page.mouse.up();
  expect(await axis()).toMatch(/^2[34]00 s .* 2[89]00 s$/);
  await page.keyboard.press('End');
  expect(await axis()).toMatch(/^6100 s/);
  await page.keyboard.press('0');
  expect(await axis()).toMatch(/^0 s .* 6000 s$/);

  await button(page, 'Choose plots').click();
  await page.getByRole('checkbox', { name: 'Adaptation' }).check();
  await page.keyboard.press('Escape');
  await page.getByRole('figure', { name: 'Weight of the process noise' }).waitFor();

  const picture = await download(button(page, 'Save the plots as PNG'));
  const plots = pixelsIn(picture, COLORS.case21);
  const lowestPlotPx = Math.max(...plots.map((pixel) => pixel.y));
  const labels = pixelsIn(picture, '#98a3b1').filter((pixel) => pixel.x > 100);
  expect(
    labels.some((pixel) => pixel.y > lowestPlotPx + 5),
    'the time axis is under them all',
  ).toBe(true);
  const { height } = await panel(page, 'Plots').boundingBox();
  expect(lowestPlotPx, 'the plots that are scrolled away too').toBeGreaterThan(height);
  expect(
    pixelsIn(await download(button(page, 'Save the map as PNG')), '#1c232c').length,
  ).toBeGreaterThan(50_000);
  expect(complaints).toEqual([]);
});
