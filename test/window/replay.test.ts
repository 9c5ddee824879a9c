import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { distance } from '@shared/format';
import { GLOBE_COLORS } from '../../src/renderer/globe/globeColors';
import { pelorus, pelorusJson, readCsv, scratchPaths } from '../support/app';
import { expectShare, expectWithin, mean } from '../support/maths';
import {
  browserSessions,
  button,
  COLORS,
  goTo,
  panel,
  pixelsIn,
  pixelsOf,
  textOf,
  timeOf,
} from './support';

const scratch = scratchPaths();
const open = browserSessions({ needsWebgl: true });

const spanOf = (values: number[]) => Math.max(...values) - Math.min(...values);

/** Drags the scrubber to within a pixel of the time, then steps the rest of the way. */
async function scrubTo(page: Page, timeS: number) {
  const { x, y, width } = await page
    .getByRole('slider', { name: 'Time', exact: true })
    .boundingBox();
  await page.mouse.move(x + 5, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + (width * timeS) / 6685, y + 20, { steps: 3 });
  await page.mouse.up();
  const shortS = timeS - (await timeOf(page));
  expect(Math.abs(shortS)).toBeLessThan(10);
  for (let i = 0; i < Math.abs(shortS) / 1.25; i++) {
    await page.keyboard.press(shortS > 0 ? 'ArrowRight' : 'ArrowLeft');
  }
}

/** It opens close up, where case 21 is at its worst and the other two are far nearer. */
async function expectOpeningToCompareFilters(page: Page, solutions) {
  expectWithin(await timeOf(page), 2559, 200);
  expect(await button(page, 'Follow').getAttribute('aria-pressed')).toBe('true');
  const figure = (name: string) => textOf(page.getByRole('figure', { name }));
  const errors = /case-21 (\S+) imm (\S+) smoother (\S+)/.exec(await figure('Position error'));
  const [case21M, ...othersM] = errors.slice(1).map(Number);
  expect(case21M).toBeGreaterThan(Math.max(700, 2 * Math.max(...othersM)));
  for (const filter of ['imm', 'smoother']) {
    const shares = (await figure(`Modes of ${filter}`)).match(/\d\.\d\d/g).map(Number);
    expectWithin(shares.length * mean(shares), 1, 0.021);
  }
  const lines = solutions.map(
    ({ filter, measures }) =>
      `${filter} ${distance(measures.rssPositionErrorM)} ${distance(measures.maxPositionErrorM)}`,
  );
  expect(await textOf(page.getByLabel('Run list'))).toContain(
    `3-D RMS Axis max ${lines.join(' ')}`,
  );
}

async function expectReadoutAt2560(page: Page, row: Record<string, string>) {
  const table = (name: string) => textOf(page.getByRole('table', { name }));
  expect(await textOf(panel(page, 'This epoch').locator('header'))).toContain('2560 s');
  expect(await table('Dilution of precision')).toMatch(
    new RegExp(`with ${Math.round(+row.gdop)} .* without undefined with 3 satellites`),
  );
  expect(await table('Satellites over the horizon')).toMatch(
    /G01 259.0° 29.8° in view G02 .* masked G05 253.2° 66.8° in view G07 88.1° 14.3° in view$/,
  );
  expect(await table('Measurements')).toMatch(
    /Altimeter ellipsoidal height, m 11\d{3}\.\d case-21 \S+ 2\d\.\d used imm/,
  );

  const shown = (await textOf(page.getByRole('rowgroup', { name: 'case-21' })))
    .replaceAll('−', '-')
    .split(' ');
  expect(shown.slice(5, 7)).toEqual(['single-point', 'σ']);
  ['north', 'east', 'down'].forEach((axis, i) => {
    expectShare(Number(shown[1 + i]), Number(row[`error_${axis}_m`]), 0.005);
    expectShare(Number(shown[7 + i]), Number(row[`sigma_${axis}_m`]), 0.005);
  });
}

async function expectStripToPeakAt2559(page: Page) {
  const strip = page.getByRole('img', { name: 'GDOP over the flight' });
  const poor = await pixelsOf(strip, COLORS.poor);
  const { width } = await strip.boundingBox();
  const timesS = (pixels) => pixels.map(({ x }) => (6685 * x) / width);
  expectWithin(Math.min(...timesS(poor)), 674, 15);
  expectWithin(Math.max(...timesS(poor)), 3392, 15);
  expectWithin(mean(timesS(poor.filter(({ y }) => y < 2))), 2559, 30);
}

async function expectMapAt2560(page: Page, row: Record<string, string>) {
  const legend = page.getByLabel('Map legend');
  await button(page, 'Whole flight').click();
  await expect.poll(() => textOf(legend)).toMatch(/95 % ellipses, magnified \d+×/);
  await button(page, 'Follow').click();
  await expect
    .poll(() => textOf(legend))
    .toMatch(/case-21 ±1\.\d\d km north–south imm .* 95 % ellipses, to scale/);

  const map = page.getByRole('application', { name: 'Map of the flight' });
  const { width, height } = await map.boundingBox();
  const bar = page.locator('.leaflet-control-scale-line');
  const [length, unit] = (await bar.innerText()).split(' ');
  const metresPerPx =
    (Number(length) * (unit === 'km' ? 1000 : 1)) / (await bar.boundingBox()).width;
  // The tracks of these two lie so near the true path that they cover it.
  await button(page, 'Compare').click();
  for (const name of ['imm', 'smoother']) await page.getByRole('checkbox', { name }).uncheck();
  const picture = await map.screenshot({ mask: [page.locator('.map-legend, .map-overview')] });
  const drawn = (color: string) =>
    pixelsIn(picture, color).map(({ x, y }) => ({
      eastM: (x - width / 2) * metresPerPx,
      northM: (height / 2 - y) * metresPerPx,
    }));

  // The true path runs east behind the aircraft, and so does the estimated track.
  const behind = (points) => points.filter(({ eastM }) => eastM > 500);
  const truePath = behind(drawn(COLORS.truth));
  expect(truePath.length).toBeGreaterThan(20);
  expect(spanOf(truePath.map(({ eastM }) => eastM))).toBeGreaterThan(
    0.9 * ((metresPerPx * width) / 2 - 500),
  );
  expect(Math.max(...truePath.map(({ northM }) => Math.abs(northM)))).toBeLessThan(150);
  expect(drawn(COLORS.smoother)).toEqual([]);
  const estimate = drawn(COLORS.case21);
  expect(behind(estimate).length).toBeGreaterThan(50);

  // Ahead of them is the ellipse: 2.448 σ each way, thin, and leaning with its north end to the west.
  const ellipse = estimate.filter(({ eastM }) => eastM < 200);
  const lengthM = spanOf(ellipse.map(({ northM }) => northM));
  expectShare(lengthM, 2 * 2.448 * Number(row.sigma_north_m), 0.05);
  expect(spanOf(ellipse.map(({ eastM }) => eastM))).toBeLessThan(lengthM / 5);
  expect(mean(ellipse.filter(({ northM }) => northM > 900).map(({ eastM }) => eastM))).toBeLessThan(
    -60,
  );
}

async function expectGlobeAt2560(page: Page) {
  const legend = () => textOf(page.getByLabel('Globe legend'));
  const globe = page.locator('.globe');
  const photograph = async () => {
    await page.locator('.globe[aria-busy=false]').waitFor();
    return globe.screenshot({ mask: [page.locator('.globe-legend')] });
  };
  await expect.poll(legend).toContain('Measuring the altimeter at 2560 s In view: G01, G05, G07');

  // The altimeter's slot marks the aircraft. The lines of sight spread east and west of it.
  const picture = await photograph();
  const aircraft = pixelsIn(picture, GLOBE_COLORS.measured);
  const aircraftX = mean(aircraft.map(({ x }) => x));
  expect(spanOf(aircraft.map(({ x }) => x))).toBeGreaterThan(5);
  expect(spanOf(aircraft.map(({ x }) => x))).toBeLessThan(25);
  const inView = pixelsIn(picture, GLOBE_COLORS.inView);
  expect(spanOf(inView.map(({ x }) => x))).toBeGreaterThan(2 * spanOf(inView.map(({ y }) => y)));
  const ocean = pixelsIn(picture, '#2a4c6e');
  expect(ocean.length).toBeGreaterThan(300);
  // Three satellites to a plane draw each ring three times.
  const rings = pixelsIn(picture, '#3c4654');
  expect(spanOf(rings.map(({ y }) => y))).toBeGreaterThan(250);

  // G07, to the east, had the slot before; G01, to the west, has the next.
  for (const [timeS, id, side] of [
    [2558.75, 'G07', 1],
    [2561.25, 'G01', -1],
  ] as const) {
    await goTo(page, timeS);
    await expect.poll(legend).toContain(`Measuring ${id} at ${timeS} s`);
    const marked = pixelsIn(await photograph(), GLOBE_COLORS.measured);
    expect(side * (mean(marked.map(({ x }) => x)) - aircraftX)).toBeGreaterThan(40);
  }
}

test('the first launch replays the study’s flight, and a restart finds the same run', async () => {
  const archive = scratch();
  const { page, complaints, close } = await open(archive, { globe: 'shown', isFirstLaunch: true });
  const before = pelorusJson(archive, 'list');
  await expectOpeningToCompareFilters(page, before[0].solutions);
  await goTo(page, 0);
  await page.getByLabel('Speed', { exact: true }).selectOption('300');
  await button(page, 'Play').click();
  await expect.poll(() => timeOf(page)).toBeGreaterThan(300);
  await button(page, 'Pause').click();
  const pausedS = await timeOf(page);
  await button(page, 'Step back').click();
  expect(await timeOf(page)).toBe(pausedS - 1.25);

  const csv = pelorus(archive, 'export', '1', '--format', 'csv', '--filter', 'case-21').stdout;
  const row = readCsv(csv).find(({ t_s }) => t_s === '2560');
  await scrubTo(page, 2560);
  await expectReadoutAt2560(page, row);
  await expectStripToPeakAt2559(page);
  await expectMapAt2560(page, row);
  await expectGlobeAt2560(page);

  // From behind, the ellipsoid lies across the picture.
  await button(page, 'Chase').click();
  await expect
    .poll(() => textOf(page.getByLabel('Globe legend')))
    .toContain('95 % ellipsoids, to scale');
  await page.locator('.globe[aria-busy=false]').waitFor();
  const ellipsoid = await pixelsOf(page.locator('.globe'), COLORS.case21, '.globe-legend');
  expect(spanOf(ellipsoid.map(({ x }) => x))).toBeGreaterThan(120);
  await page.getByRole('checkbox', { name: 'G01' }).uncheck();
  await expect
    .poll(() => textOf(page.getByLabel('Globe legend')))
    .toMatch(/^What if: without G01 In view: G05, G07 11\d{3} m above sea level/);
  expect(page.url()).not.toContain('token');
  expect(complaints).toEqual([]);

  await button(page, 'Hide the globe').click();
  await close();
  const restarted = await open(archive);
  await goTo(restarted.page, 2560);
  expect(pelorusJson(archive, 'list')).toEqual(before);
  await expectReadoutAt2560(restarted.page, row);
  expect(restarted.complaints).toEqual([]);
});
