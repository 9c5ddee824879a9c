import { expect, test } from 'vitest';
import { pelorus, pelorusJson, scratchPaths } from '../support/app';
import { DEG, expectShare, expectWithin } from '../support/maths';
import { browserSessions, button, COLORS, goTo, panel, pixelsOf, textOf, timeOf } from './support';

const scratch = scratchPaths();
const open = browserSessions();

test('a flight over the pole is a straight line on a polar map, as long as the scale bar says', async () => {
  const archive = scratch();
  pelorus(archive, 'run', 'over-the-pole', '--filter', 'case-21', '--until', '5000');
  const { page, complaints } = await open(archive);
  await page.getByText('Polar stereographic').waitFor();
  await button(page, 'Map layers').click();
  await page.getByLabel('By GDOP').check();
  await page.keyboard.press('Escape');

  // GDOP is under 2 all the way, which is the first colour of the scale.
  const map = page.getByRole('application', { name: 'Map of the flight' });
  const track = await pixelsOf(map, '#4f55c4');
  const [top, bottom] = [track[0], track.at(-1)];
  const slope = (bottom.x - top.x) / (bottom.y - top.y);
  expectWithin(slope, Math.tan(15 * DEG), 0.03);
  for (const { x, y } of track) expectWithin(x, top.x + slope * (y - top.y), 6);

  const bar = page.locator('.leaflet-control-scale-line');
  const kmPerPx = parseFloat(await bar.innerText()) / (await bar.boundingBox()).width;
  expectShare(kmPerPx * Math.hypot(bottom.x - top.x, bottom.y - top.y), 0.24 * 5000, 0.07);
  expect(complaints).toEqual([]);
});

test('a fault is listed and drawn, and so is the satellite that is excluded for it', async () => {
  const archive = scratch();
  const ramp = 'faults.clockRamps=[{"id":"G01","startS":2000,"rateNsps":1000}]';
  const flags = ['phase-3', '--filter', 'imm', '--set', ramp, '--until', '2100'];
  const [{ rejections }] = pelorusJson(archive, 'run', ...flags).solutions;
  const { startS } = rejections.suspects.find(({ source }) => source === 'G01');
  const { page, complaints } = await open(archive, { preferences: { plots: ['range-residuals'] } });

  await page.getByRole('button', { name: /^G01’s clock ramps away/ }).click();
  expect(await timeOf(page)).toBe(2000);
  const strip = page.getByRole('img', { name: 'GDOP over the flight' });
  const marked = await pixelsOf(strip, COLORS.fault);
  expectWithin(Math.max(...marked.map(({ x }) => x)), (await strip.boundingBox()).width, 3);

  await page
    .getByRole('button', { name: /^imm excludes G01/ })
    .first()
    .click();
  expect(await timeOf(page)).toBe(startS);
  const readout = () => textOf(panel(page, 'This epoch'));
  expect(await readout()).toMatch(
    /imm excludes G01\..* G01 \S+ \S+ excluded .* G01 pseudorange, m \S+ imm \S+ \S+ rejected/,
  );
  expect(await textOf(page.getByRole('figure', { name: 'Pseudorange innovations' }))).toMatch(
    /rejected −?\d/,
  );
  await goTo(page, 1900);
  expect(await readout()).not.toContain('exclude');
  expect(pelorus(archive, 'export', '1', '--format', 'html').stdout).toContain(
    `It excluded G01 from ${startS} s`,
  );

  pelorus(archive, 'montecarlo', ...flags, '--seeds', '1-2');
  await button(page, 'Experiments').click();
  expect(await textOf(page.getByLabel('Sources excluded'))).toMatch(
    /^Of 2 trials, imm excluded .*G01 in 2/,
  );
  expect(complaints).toEqual([]);
});
