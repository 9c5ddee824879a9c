import { writeFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import type { Run } from '@shared/run/run';
import { writeRunFile } from '../../src/main/formats/run/runFile';
import { pelorusJson, scratchPaths } from '../support/app';
import { expectWithin } from '../support/maths';
import { observedRun } from '../support/observedSky';
import { bareRun, importedSolution, opened, shortRun } from '../support/runs';
import {
  browserSessions,
  button,
  COLORS,
  expectAccessible,
  goTo,
  panel,
  pixelsOf,
  textOf,
  timeOf,
} from './support';

const scratch = scratchPaths();
const open = browserSessions({ needsWebgl: true });

function archiveOf(run: Run): string {
  const [archive, file] = [scratch(), scratch('run.pelorus')];
  writeFileSync(file, writeRunFile(opened(run)));
  pelorusJson(archive, 'import', file);
  return archive;
}

const readout = (page: Page) => textOf(panel(page, 'This epoch'));
const legend = (page: Page) => textOf(page.getByLabel('Map legend'));

test('a run with no receiver, sky or reference replays in every panel, which says what is lacking', async () => {
  const { page, complaints } = await open(archiveOf(bareRun()), { globe: 'shown' });
  await goTo(page, 5);
  expect(await readout(page)).toMatch(
    /no sky, so there is no sky plot .* no reference, .* bare .* float From bare\.pos RTKLIB solution, no σ given .* no observations/,
  );
  expect(await legend(page)).toBe('No reference to measure errors from bare no σ, so no ellipse');
  expect(await textOf(panel(page, 'Playback'))).toContain('no sky, so there is no GDOP');
  expect(await textOf(panel(page, 'Events'))).toContain('no sky, so no events of geometry');
  const globeLegend = () => textOf(page.getByLabel('Globe legend'));
  await expect.poll(globeLegend).toMatch(/no sky, so no satellites .* bare no σ, so no ellipsoid/);
  expect(await textOf(page.getByLabel('Globe view'))).toBe('Track Chase');

  await page.getByRole('button', { name: /^bare has a gap of 10 s/ }).click();
  expect(await timeOf(page)).toBe(21.25);
  expect(await readout(page)).toContain('No fix: it has a gap here.');
  expect(await legend(page)).toContain('bare in a gap');
  await expect.poll(globeLegend).toContain('bare in a gap');

  // The line has one break, with no marker in it.
  const map = page.getByRole('application', { name: 'Map of the receiver' });
  const drawn = await pixelsOf(map, COLORS.case21);
  const breaksAlong = (axis: string) => {
    const sorted = drawn.map((pixel) => pixel[axis]).sort((a, b) => a - b);
    return sorted.slice(1).filter((each, i) => each - sorted[i] > 20).length;
  };
  expect(Math.max(breaksAlong('x'), breaksAlong('y'))).toBe(1);

  await button(page, 'Map layers').click();
  await page.getByText('the ground cannot be shaded').waitFor();
  await page.keyboard.press('Escape');
  await button(page, 'Hide the globe').click();
  await button(page, 'Follow').click();
  await button(page, 'Search a series').click();
  await expectAccessible(page, 'a bare run');
  expect(await textOf(page.locator('body'))).not.toMatch(/NaN|Infinity|undefined|failed/);
  expect(complaints).toEqual([]);
});

test('an imported solution is shown at its own rate, and can be the reference', async () => {
  const run = shortRun();
  run.solutions.push(importedSolution(run, 'rtk'), importedSolution(run, 'base'));
  const { page, complaints } = await open(archiveOf({ ...run, referenceSolution: 'base' }));
  const rowsOf = (name: string) => textOf(page.getByRole('rowgroup', { name }));

  await goTo(page, 11.25);
  expect(await rowsOf('rtk')).toBe(
    'rtk 0.00 0.00 0.00 0.00 fixed σ 2.00 2.00 2.00 3.46 From rtk.pos RTKLIB solution, fix of 11 s',
  );
  expect(await rowsOf('base')).toMatch(/^base the reference fixed σ/);
  expect(await legend(page)).toMatch(/^Reference solution “base” case-3 ±.* rtk ±4\.90 m/);
  expect(await readout(page)).toMatch(
    /rtk was imported, so it has no innovations.* Roll \S+° Pitch \S+° Yaw \d+° The attitude is simulated/,
  );
  await goTo(page, 25);
  expect(await readout(page)).toContain('The solution “base” is not known at this epoch.');
  expect(complaints).toEqual([]);
});

test('C/N₀ colours the sky plot, also after a reload, and a pseudorange adds up', async () => {
  const { run, ids } = observedRun();
  const { page, complaints } = await open(archiveOf(run));
  const skyPlot = page.getByRole('img', { name: 'Sky plot' });
  expect(await textOf(page.getByRole('table', { name: 'Satellites over the horizon' }))).toMatch(
    new RegExp(`C/N₀, dB-Hz.* ${ids[1]} \\S+ \\S+ 48\\.0 in view`),
  );

  // The first satellite has 52 dB-Hz, which is the first colour of the ramp.
  const strong = async () => (await pixelsOf(skyPlot, '#4f55c4')).length;
  expect(await strong()).toBe(0);
  await page.getByLabel('By C/N₀').check();
  await page.reload();
  expect(await textOf(page.getByLabel('C/N₀ scale'))).toMatch(/^dB-Hz ≥ 45 .* < 25$/);
  expect(await strong()).toBeGreaterThan(10);

  await goTo(page, 0);
  await page.getByText('Corrections of a pseudorange').click();
  await page.getByLabel('Whose pseudorange').selectOption({ index: 1 });
  const [loggedM, ...othersM] = (await textOf(page.getByRole('table', { name: 'Corrections' })))
    .replace('−', '-')
    .match(/-?\d+\.\d+/g)
    .map(Number);
  expectWithin(loggedM, run.receivers[0].observations.pseudorangeM[1], 0.001);
  expect(othersM.slice(0, 2)).toEqual([1000.5, -4.25]);
  expectWithin(othersM[2], loggedM + 996.25, 0.002);
  await expectAccessible(page, 'C/N₀');
  expect(complaints).toEqual([]);
});
