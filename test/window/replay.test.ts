import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { GLOBE_COLORS } from '../../src/renderer/globe/globeColors';
import { pelorus, scratchPaths } from '../support/app';
import { expectShare, mean } from '../support/maths';
import { route } from '../support/scenarios';
import { browserSessions, button, goTo, pixelsOf, textOf } from './support';

const scratch = scratchPaths();
const open = browserSessions();

const CASE_21_COLOR = '#f0a030';
const spanOf = (values: number[]) => Math.max(...values) - Math.min(...values);
const timeOf = async (page: Page) => Number(await page.getByLabel('Time in seconds').inputValue());

/** Drags the scrubber to within a pixel of the time, then steps the rest of the way. */
async function scrubTo(page: Page, timeS: number) {
  const { x, y, width } = await page.getByRole('slider', { name: 'Time' }).boundingBox();
  await page.mouse.move(x + 5, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + (width * timeS) / 6685, y + 20, { steps: 3 });
  await page.mouse.up();
  const shortS = timeS - (await timeOf(page));
  expect(Math.abs(shortS)).toBeLessThan(10);
  for (let i = 0; i < Math.abs(shortS) / 1.25; i++)
    await page.keyboard.press(shortS > 0 ? 'ArrowRight' : 'ArrowLeft');
}

async function expectReadoutAt2560(page: Page, row: Record<string, string>) {
  const readout = page.getByRole('region', { name: 'This epoch' });
  expect(await textOf(readout)).toContain(
    `2560 s Dilution of precision, with the altimeter GDOP ${Math.round(+row.gdop)} poor geometry`,
  );
  expect(await textOf(page.getByRole('table', { name: 'Satellites in view' }))).toMatch(
    /G01 259.0° 29.8° G05 253.2° 66.8° G07 88.1° 14.3° Altimeter measured$/,
  );
  const cells = (prefix: string) =>
    ['north', 'east', 'down']
      .map((axis) => Number(row[`${prefix}_${axis}_m`]).toFixed(1).replace('-', '−'))
      .join(' ');
  const errors = await textOf(readout.getByRole('group', { name: 'case-21' }));
  expect(errors).toContain(`Error, m ${cells('error')}`);
  expect(errors).toContain(`σ, m ${cells('sigma')}`);
}

async function expectMapAt2560(page: Page, row: Record<string, string>) {
  const legend = page.getByLabel('Map legend');
  expect(await textOf(legend)).toMatch(/95 % ellipses, magnified \d+×/);
  await button(page, 'Follow').click();
  await expect
    .poll(() => textOf(legend))
    .toMatch(/case-21 ±1\.\d\d km north–south 95 % ellipses, to scale/);

  // Within 30 px of the aircraft, the solution's colour is the ellipse. Measure it by the scale bar.
  const map = page.getByRole('application', { name: 'Map of the flight' });
  const middleX = (await map.boundingBox()).width / 2;
  const ellipse = (await pixelsOf(map, CASE_21_COLOR, '.map-legend')).filter(
    ({ x }) => Math.abs(x - middleX) < 30,
  );
  const bar = page.locator('.leaflet-control-scale-line');
  const [length, unit] = (await bar.innerText()).split(' ');
  const metresPerPx =
    (Number(length) * (unit === 'km' ? 1000 : 1)) / (await bar.boundingBox()).width;
  const heightPx = spanOf(ellipse.map(({ y }) => y));
  expect(heightPx).toBeGreaterThan(150);
  expectShare(heightPx * metresPerPx, 2 * 2.448 * Number(row.sigma_north_m), 0.05);
}

async function expectGlobeAt2560(page: Page) {
  const legend = () => textOf(page.getByLabel('Globe legend'));
  const globe = page.locator('.globe');
  const pixels = (color: string) => pixelsOf(globe, color, '.globe-legend');
  await expect.poll(legend).toContain('Measuring the altimeter at 2560 s In view: G01, G05, G07');

  // The altimeter's slot marks the aircraft. The lines of sight spread east and west of it.
  const aircraft = await pixels(GLOBE_COLORS.measured);
  const aircraftX = mean(aircraft.map(({ x }) => x));
  expect(spanOf(aircraft.map(({ x }) => x))).toBeGreaterThan(5);
  expect(spanOf(aircraft.map(({ x }) => x))).toBeLessThan(25);
  const inView = await pixels(GLOBE_COLORS.inView);
  expect(spanOf(inView.map(({ x }) => x))).toBeGreaterThan(2 * spanOf(inView.map(({ y }) => y)));
  const ocean = await pixels('#3c6c9c');
  expect(ocean.length).toBeGreaterThan(300);

  // G07, to the east, had the slot before; G01, to the west, has the next.
  for (const [timeS, id, side] of [
    [2558.75, 'G07', 1],
    [2561.25, 'G01', -1],
  ] as const) {
    await goTo(page, timeS);
    await expect.poll(legend).toContain(`Measuring ${id} at ${timeS} s`);
    const marked = await pixels(GLOBE_COLORS.measured);
    expect(side * (mean(marked.map(({ x }) => x)) - aircraftX)).toBeGreaterThan(40);
  }
}

test('the first launch replays the study’s flight, and a restart finds the same run', async () => {
  const archive = scratch();
  const { page, complaints, close } = await open(archive);
  await button(page, 'Play').click();
  await expect.poll(() => timeOf(page)).toBeGreaterThan(20);
  await button(page, 'Pause').click();
  const pausedS = await timeOf(page);
  await button(page, 'Step forward').click();
  expect(await timeOf(page)).toBe(pausedS + 1.25);

  const lines = pelorus(
    archive,
    'export',
    '1',
    '--format',
    'csv',
    '--filter',
    'case-21',
  ).stdout.split('\n');
  const cells = lines.find((line) => line.startsWith('2560,')).split(',');
  const row = Object.fromEntries(lines[0].split(',').map((name, i) => [name, cells[i]]));

  await scrubTo(page, 2560);
  await expectReadoutAt2560(page, row);
  await expectMapAt2560(page, row);
  await expectGlobeAt2560(page);
  expect(page.url()).not.toContain('token');
  expect(complaints).toEqual([]);
  const listed = await textOf(page.getByRole('navigation', { name: 'Runs' }));
  await close();

  const restarted = await open(archive);
  await goTo(restarted.page, 2560);
  expect(await textOf(restarted.page.getByRole('navigation', { name: 'Runs' }))).toBe(listed);
  await expectReadoutAt2560(restarted.page, row);
  expect(restarted.complaints).toEqual([]);
});

test.each([
  ['over the pole', ['--sky', 'phase-3', '--set', route([89, 0], [89, 180])], /89\.99\d+° N/],
  ['of one epoch', ['--until', '0'], /GDOP 4.23/],
  ['with no satellites', ['--set', 'receiver.maskDeg=90'], /GDOP – undefined.*0 of 9 satellites/],
  [
    'whose filter diverges',
    ['--set', 'receiverClock.frequencyNoiseNsps=1e6'],
    /Diverged at [\d.]+ s: the/,
  ],
])('a run %s replays', async (_, flags, expected) => {
  const archive = scratch();
  expect(pelorus(archive, 'run', ...flags).status).toBe(0);
  const { page, complaints } = await open(archive);
  await button(page, 'Follow').click();
  await goTo(page, 466);
  await page.getByLabel('Globe legend').waitFor();
  expect(await textOf(page.getByRole('region', { name: 'This epoch' }))).toMatch(expected);
  expect(await textOf(page.locator('body'))).not.toMatch(/NaN|Infinity/);
  expect(complaints).toEqual([]);
});
