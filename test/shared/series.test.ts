import * as fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { chiSquaredBounds } from '@shared/chiSquared';
import { geoidOfGrid } from '@shared/geodesy/geoid';
import { runUnder } from '@shared/insight/whatIf';
import { LIMITS } from '@shared/limits';
import { roundSteps } from '@shared/numbers';
import { makeChannel } from '@shared/run/channels';
import { Usage } from '@shared/run/solution';
import { gyroSchema } from '@shared/scenario/errorSources';
import { timeRangeOf, xRangeOf, yRangeOf, yTicksOf } from '@shared/series/axes';
import { buildPlots } from '@shared/series/catalog';
import { readoutAt } from '@shared/series/plot';
import { stackShares } from '@shared/series/shapes';
import { categoryColor, dashesPxOf, solutionColor, SOLUTION_PALETTE } from '@shared/view/colors';
import { bestRows, measureColumns } from '@shared/view/measureTable';
import { ownSolutions, showSolution } from '@shared/view/shownSolution';
import { writeGpx } from '../../src/main/formats/exports/gpx';
import { geoidGrid, geoidHeightM } from '../../src/main/formats/geoid';
import { writeReport } from '../../src/main/formats/report/report';
import { ELLIPSOID_SIGMAS, errorEllipsoid } from '../../src/renderer/globe/errorEllipsoid';
import { DEG, expectShare, expectWithin, integrate, mean } from '../support/maths';
import { ALL_PLOT_IDS } from '../support/plots';
import { openRun, study } from '../support/scenarios';

const open = openRun(study('untilS=1400'));
const subject = { run: open.run, solutions: ownSolutions(open), poorGdop: 6, geoid: geoidHeightM };
const [first] = subject.solutions;
const plot = (id: string) => buildPlots([id], subject)[0];

function covarianceAt(epoch: number): Matrix {
  const p = first.solution.positionCovarianceM2;
  const rows = [
    [p.northNorth, p.northEast, p.northDown],
    [p.northEast, p.eastEast, p.eastDown],
    [p.northDown, p.eastDown, p.downDown],
  ];
  return new Matrix(rows.map((row) => row.map((column) => column[epoch])));
}

function mahalanobisSquared(ned: number[], epoch: number): number {
  return Matrix.rowVector(ned)
    .mmul(inverse(covarianceAt(epoch)))
    .mmul(Matrix.columnVector(ned))
    .get(0, 0);
}

/** The probability that χ² is under `bound`, by quadrature over its root. */
function chiSquaredBelow(degrees: number, bound: number): number {
  const density = (r: number) => r ** (degrees - 1) * Math.exp((-r * r) / 2);
  return integrate(density, 0, Math.sqrt(bound)) / integrate(density, 0, 20);
}

test('the χ² bounds hold 95 %', () => {
  for (const degrees of [3, 20]) {
    const [low, high] = chiSquaredBounds(degrees);
    expectWithin(chiSquaredBelow(+degrees, low), 0.025, 1e-5);
    expectWithin(chiSquaredBelow(+degrees, high), 0.975, 1e-5);
  }
  expectWithin(chiSquaredBelow(3, ELLIPSOID_SIGMAS ** 2), 0.95, 1e-5);
});

test('NEES agrees with the dense inverse, and the ellipsoid’s axes end on its surface', () => {
  const { north, east, down } = first.errors.positionM;
  for (const k of [0, 7, 300, 1000]) {
    expectShare(
      plot('nees').series[0].values[k],
      mahalanobisSquared([north[k], east[k], down[k]], k),
      1e-8,
    );
    const axes = errorEllipsoid(first.solution.positionCovarianceM2, k).map(Object.values);
    for (const axis of axes) expectShare(mahalanobisSquared(axis, k), ELLIPSOID_SIGMAS ** 2, 1e-8);
    expectShare(
      3 * mean(axes.map((axis) => Math.hypot(...axis) ** 2)),
      ELLIPSOID_SIGMAS ** 2 * covarianceAt(k).trace(),
      1e-8,
    );
  }
});

test('NIS is the mean over the last twenty measurements that were used', () => {
  const { pseudorange, pseudorangeRate, altitude } = first.solution.innovations;
  const { firstOfEpoch } = open.run.receivers[0].observations;
  const nisAt = ({ value, variance }, row) => value[row] ** 2 / variance[row];
  const used = [...open.run.timeS.keys()]
    .flatMap((epoch) => {
      const row = firstOfEpoch[epoch];
      const isAltimeters = row === firstOfEpoch[epoch + 1];
      if (isAltimeters) return nisAt(altitude, epoch);
      return [nisAt(pseudorange, row), nisAt(pseudorangeRate, row)];
    })
    .filter((each) => !Number.isNaN(each));
  const { values } = plot('nis').series[0];
  expectShare(values.at(-1), mean(used.slice(-20)), 1e-12);
  expect(values[5]).toBeNaN();
});

test('innovations fall to their satellites, and bands are 2σ', () => {
  const { pseudorange, pseudorangeRate } = first.solution.innovations;
  const heads = (id: string) =>
    plot(id).series.map(({ label, values }) => [label, ...values.slice(0, 2)]);
  expect(heads('range-residuals')).toEqual([
    ['G01', pseudorange.value[0], NaN],
    ['G02', NaN, pseudorange.value[1]],
    ['G05', NaN, NaN],
    ['G07', NaN, NaN],
  ]);
  expect(heads('rate-residuals')[0]).toEqual(['G01', pseudorangeRate.value[0], NaN]);
  expect(plot('error-east').series[1].values[9]).toBe(
    2 * Math.sqrt(first.solution.positionCovarianceM2.eastEast[9]),
  );
});

test('a rejected innovation is drawn apart, and does not stretch the axis', () => {
  const { value, variance, usage } = first.solution.innovations.pseudorange;
  const pseudorange = { value: value.with(1, 1e6), variance, usage: usage.with(1, Usage.rejected) };
  const innovations = { ...first.solution.innovations, pseudorange };
  const solutions = [{ ...first, solution: { ...first.solution, innovations } }];
  const [built] = buildPlots(['range-residuals'], { ...subject, solutions });
  const present = built.series.filter(({ values }) => !Number.isNaN(values[1]));
  expect(present.map(({ label, style, values }) => [label, style, values[1]])).toEqual([
    ['rejected', 'crosses', 1e6],
  ]);
  expect(yRangeOf(built, [0, 1250])[1]).toBeLessThan(1e4);
});

test('modes are stacked in one plot, and are left out of the adaptation plots', () => {
  const values = { modeCruise: 0.5, ageWeight: 1, modeSharpTurn: 0.375, modeOther: 0.125 };
  const channels = Object.entries(values).map(([id, each]) =>
    makeChannel(id, Float64Array.of(each)),
  );
  const solutions = [first, { ...first, solution: { ...first.solution, channels } }];
  const [modes, ...others] = buildPlots(['modes', 'adaptation'], { ...subject, solutions });
  expect(stackShares(modes.series).map(({ label, values }) => [label, values[0]])).toEqual([
    ['cruise', 1],
    ['sharp turn', 0.5],
    ['other', 0.125],
  ]);
  expect(others.map(({ title }) => title)).toEqual(['Age weight of the covariance']);
});

test('gyro innovations are in degrees a second, and have no plot without a gyro', () => {
  expect(plot('gyro-residuals')).toBeUndefined();
  const fitted = openRun({ ...study('untilS=100'), gyro: gyroSchema.parse({}) });
  const solutions = ownSolutions(fitted);
  const [{ series }] = buildPlots(['gyro-residuals'], { ...subject, run: fitted.run, solutions });
  expectShare(
    series[0].values.at(-1) * DEG,
    solutions[0].solution.innovations.turnRate.value.at(-1),
    1e-12,
  );
});

test('within a run, the difference is that of the estimates', () => {
  const [a, b] = open.run.solutions.map(({ track }) => track.heightM[500]);
  expectWithin(plot('difference').series[2].values[500], a - b, 0.01);
});

test('an overlay is plotted at its own rate, is read at the same elapsed time, and ends with its run', () => {
  const guest = openRun(study('untilS=700', 'seed=2', 'receiver.slotS=0.25'), {}, 2);
  const overlay = showSolution(open, guest, 1, 2);
  expect(overlay).toMatchObject({ label: 'run 2 case-21', color: 'solution-3' });
  const [north] = buildPlots(['error-north'], { ...subject, solutions: [overlay] })[0].series;
  expect(north.x).toBe(guest.run.timeS);
  const readouts = open.run.timeS.map((_, epoch) => readoutAt(north, open.run.timeS, epoch));
  expect(readouts[400]).toBe(ownSolutions(guest)[1].errors.positionM.north[2000]);
  expect(readouts.findIndex(Number.isNaN)).toBe(700 / 1.25 + 1);

  const [innovations] = buildPlots(['range-residuals'], { ...subject, solutions: [overlay] });
  expect(
    innovations.series.map(({ values }) => values.filter(Number.isFinite).length > 500),
  ).toEqual([true, true, true]);

  const columns = measureColumns([first.summary, overlay.summary]);
  expect(columns.map(({ heading, measures }) => [heading, ...measures.map(Boolean)])).toEqual([
    ['Whole', true, true],
    ['0–599 s', true, true],
    ['599–700 s', false, true],
    ['599–1014 s', true, false],
    ['1014–1295 s', true, false],
    ['1295–1400 s', true, false],
  ]);
});

test('the best of a column is the smallest among those that compete, if there are two', () => {
  const best = (values, competes = (row) => row >= 0, isSmallestBest = true) =>
    bestRows({ heading: '', values, isSmallestBest }, competes);
  expect(best([5, 3, 1], (row) => row < 2)).toEqual([1]);
  expect(best([3, null, 3, 4])).toEqual([0, 2]);
  expect(best([null, null, 1])).toEqual([]);
  expect(best([1, 2], undefined, false)).toEqual([]);
});

test('a height above sea level is that of the exports, and a typed one is ellipsoidal', () => {
  const [seaLevel, ellipsoidal] = [plot('height'), plot('ellipsoidal-height')];
  const typedM = open.run.provenance.scenario.path.waypoints[0].heightM;
  expectWithin(ellipsoidal.series[0].values[0], typedM, 1e-6);
  // At New York the geoid lies some 30 to 35 m under the ellipsoid.
  expectWithin(seaLevel.series[0].values[0], typedM + 32.5, 2.5);

  const gpx = writeGpx({ ...open, solution: open.run.solutions[0] });
  const exportedM = [...gpx.matchAll(/<ele>(.*?)</g)].map((match) => Number(match[1]));
  expectWithin(seaLevel.series[1].values[1000], exportedM[1000], 0.051);
  expect(writeReport(open)).toContain('Height above sea level, m');
});

test('under a what-if the plots of the sky say so, and a satellite keeps its colour', () => {
  const whatIfRun = runUnder(open.run, { switchedOff: ['G01'], maskDeg: 5 });
  const ids = ['elevation', 'visibility', 'satellites'];
  const [elevation, visibility, count] = buildPlots(ids, { ...subject, whatIfRun });
  const keys = ({ series }) => series.map(({ label, color }) => `${label} ${color}`);
  const [g01, ...others] = keys(plot('elevation'));
  expect(g01).toMatch(/^G01/);
  expect(keys(elevation)).toEqual(expect.arrayContaining(others));
  expect(keys(elevation).join()).not.toContain('G01');
  expect(keys(visibility)).toEqual(keys(elevation));
  expect([elevation.title, elevation.limits.values]).toEqual(['Elevation (what if)', [5]]);
  const barsAt = (epoch) => visibility.series.filter(({ values }) => values[epoch] > 0).length;
  expect(count.series[1].values).toEqual(open.run.timeS.map((_, k) => barsAt(k)));
});

test('a full run and as many overlays have colours of their own, which stand out in either theme', () => {
  const count = 2 * LIMITS.filtersPerRun;
  // Relative luminance and contrast, as WCAG 2 defines them.
  const luminance = (hex: string) => {
    const [r, g, b] = [...Buffer.from(hex.slice(1), 'hex')]
      .map((byte) => byte / 255)
      .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b;
  };
  for (const [theme, ground] of [
    ['light', '#ffffff'],
    ['dark', '#1c232c'],
  ]) {
    expect(new Set(SOLUTION_PALETTE[theme]).size).toBe(count);
    for (const color of SOLUTION_PALETTE[theme]) {
      const ratio = (luminance(color) + 0.05) / (luminance(ground) + 0.05);
      expect(Math.max(ratio, 1 / ratio), color).toBeGreaterThanOrEqual(3);
    }
  }
  const colors = Array.from({ length: count }, (_, index) => solutionColor(index));
  expect(new Set(colors).size).toBe(count);
  expect(new Set(colors.map((color) => String(dashesPxOf(color)))).size).toBe(count / 8);
  expect(new Set(colors.map((_, index) => categoryColor(index))).size).toBe(LIMITS.satellites);
});

test('a report draws its ninth solution in a colour and dashes of its own', () => {
  const short = openRun(study('untilS=20'));
  const nine = (items) => Array.from({ length: 9 }, () => items[0]);
  const report = writeReport({
    run: { ...short.run, solutions: nine(short.run.solutions) },
    summary: { ...short.summary, solutions: nine(short.summary.solutions) },
  });
  expect(report).toContain(`.solution-9 { color: ${SOLUTION_PALETTE.light[8]}; }`);
  expect(report).toMatch(/class="stroke solution-9" d="[^"]*"\sstroke-dasharray=/);
  expect(report).not.toMatch(/class="stroke solution-1" d="[^"]*"\sstroke-dasharray=/);
});

test.each([
  ['untilS=0'],
  ['receiver.maskDeg=90'],
  ['receiverClock.frequencyNoiseNsps=1e6'],
  ['seed=1'],
])('with %s, every plot has a value for each x, and a usable axis', (assignment) => {
  const each = openRun(study('untilS=300', assignment));
  const solutions = [...ownSolutions(each), showSolution(each, open, 1, 2)];
  for (const built of buildPlots(ALL_PLOT_IDS, { ...subject, run: each.run, solutions })) {
    expect(
      built.series.every(({ x, values }) => values.length === x.length),
      built.title,
    ).toBe(true);
    const [min, max] = yRangeOf(built, built.x ? xRangeOf(built) : timeRangeOf(each.run.timeS));
    expect(max - min, built.title).toBeGreaterThan(0);
    const hasTicks = yTicksOf(built, [min, max], 80).length > 0;
    expect(hasTicks || built.series.length === 0, built.title).toBe(true);
  }
});

test('round steps lie in their range, and are neither too many nor too few', () => {
  const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  const property = fc.property(
    between(-1e4, 1e4),
    between(1e-3, 1e5),
    fc.integer({ min: 5, max: 20 }),
    (min, span, maxSteps) => {
      const steps = roundSteps(min, min + span, maxSteps);
      expect(steps.length).toBeGreaterThanOrEqual(2);
      expect(steps.length).toBeLessThanOrEqual(maxSteps + 1);
      expect(steps[0] >= min - 1e-9 && steps.at(-1) <= min + span + 1e-9).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('the grid that the window is sent gives the geoid of the exports, at the poles and longitude 180 too', () => {
  const geoid = geoidOfGrid(geoidGrid());
  for (const latDeg of [-90, -89.9, -33.33, 0, 40.64, 89.99, 90]) {
    for (const lonDeg of [-180, -179.9, -73.78, -0.1, 0, 78.9, 179.95, 180]) {
      expect(geoid(latDeg, lonDeg)).toBeCloseTo(geoidHeightM(latDeg, lonDeg), 3);
    }
  }
  expect(geoid(NaN, NaN)).toBeNaN();
});
