import { expect, test } from 'vitest';
import { estimationErrors } from '@shared/run/estimationErrors';
import { Usage, NoFix } from '@shared/run/solution';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { parseFilter } from '../../../src/main/filters/catalog';
import { exportRun } from '../../../src/main/formats/exportRun';
import { readRunFile, writeRunFile } from '../../../src/main/formats/runFile';
import { simulate } from '../../../src/main/sim/simulate';
import { allInView } from '../../support/allInView';
import { expectShare, mean, rms } from '../../support/maths';
import { openRun, PERFECT, route, study } from '../../support/scenarios';

const solve = parseFilter('least-squares');
const cruise = simulate(
  study(...PERFECT, 'sky=phase-3', route([40, -74], [40, -81]), 'untilS=2000'),
);

/** With the noise that the filter assumes, times `noise`, and a clock that is 500 m out. */
const allAtOnce = (noise: number, hasRates = true) =>
  allInView(cruise, (sin) => [noise * Math.sqrt(25 + 6.25 / sin ** 2), noise * 0.1], 500, hasRates);

const errorsOf = ({ states }) =>
  estimationErrors(cruise.recording.earth, cruise.truth.states, states);
const largest = (columns: object, from = 0) =>
  Math.max(...Object.values(columns).flatMap((column) => [...column.slice(from)].map(Math.abs)));

test('with all in view and no noise, every epoch is exact, from a start a continent away', () => {
  const recording = allAtOnce(0);
  const position = { latRad: 0.9, lonRad: -2, heightM: 0 };
  const solution = solve({
    ...recording,
    initialEstimate: { ...recording.initialEstimate, position },
  });
  const { positionM, velocityMps } = errorsOf(solution);
  expect(largest(positionM)).toBeLessThan(1e-3);
  expect(largest(velocityMps)).toBeLessThan(1e-4);
  expectShare(mean(solution.states.clockBiasM), 500, 1e-6);
  expect(rms(solution.states.clockDriftMps)).toBeLessThan(1e-4);
});

test('with all in view, its σ and its residuals’ variances are honest', () => {
  const solution = solve(allAtOnce(1));
  const { positionM, velocityMps } = errorsOf(solution);
  for (const [errors, covariance] of [
    [positionM, solution.positionCovarianceM2],
    [velocityMps, solution.velocityCovarianceM2ps2],
  ]) {
    for (const [axis, name] of [
      ['north', 'northNorth'],
      ['east', 'eastEast'],
      ['down', 'downDown'],
    ]) {
      expectShare(
        rms(errors[axis].map((each, k) => each / Math.sqrt(covariance[name][k]))),
        1,
        0.06,
        axis,
      );
    }
  }
  const { value, variance } = solution.residuals;
  expectShare(rms(value.map((each, i) => each / Math.sqrt(variance[i]))), 1, 0.05);
});

test('without range rates there is a position, and no velocity', () => {
  const solution = solve(allAtOnce(0, false));
  expect(largest(errorsOf(solution).positionM)).toBeLessThan(1e-3);
  expect(solution.states.velocityNorthMps.every(Number.isNaN)).toBe(true);
});

test('with one channel and no noise, steady flight is followed to centimetres', () => {
  const solution = solve(cruise.recording);
  expect(solution.noFix[0]).toBe(NoFix.tooFewMeasurements);
  expect(largest(errorsOf(solution).positionM, 40)).toBeLessThan(0.1);
});

test('it has no memory: a wild range is forgotten after its cycles', () => {
  const { recording } = simulate(
    study('untilS=400', 'receiver={"satelliteLossRate":0,"altimeterLossRate":0}'),
  );
  const clean = solve(recording).states.latRad;
  const { firstOfEpoch, value } = recording.measurements;
  const wild = firstOfEpoch.findIndex((first, epoch) => epoch >= 280 && value[first] > 1e7);
  value[firstOfEpoch[wild]] += 300;
  const { latRad } = solve(recording).states;
  const changed = [...clean.keys()].filter((k) => Math.abs(latRad[k] - clean[k]) > 1e-9);
  // Three cycles of three satellites and the altimeter.
  expect([changed[0], changed.at(-1)]).toEqual([wild, wild + 11]);
});

test('where the geometry gives no fix it says so, and the run is measured, kept and exported', () => {
  const scenario = study('untilS=2700');
  const { run, analysis } = computeRun({ scenario, filters: ['least-squares'] }, () => {});
  const { noFix, states, residuals, divergence } = run.solutions[0];
  const singular = run.recording.timeS.indexOf(2558.75);
  expect(noFix[singular]).toBe(NoFix.weakGeometry);
  expect(states.latRad[singular]).toBeNaN();
  expect(residuals.fate[run.recording.measurements.firstOfEpoch[singular]]).not.toBe(Usage.used);
  expect(noFix.at(-1)).toBe(NoFix.none);
  expect(divergence).toBeNull();

  const [{ epochsWithoutFix, measures }] = analysis.solutions;
  expect(epochsWithoutFix).toBe(states.latRad.filter(Number.isNaN).length);
  expect(Object.values(measures)).not.toContain(null);

  const open = { run, summary: { ...openRun(study('untilS=0')).summary, ...analysis } };
  expect(readRunFile(writeRunFile(open), 'a file').run.solutions[0].noFix).toEqual(noFix);
  const segments = states.latRad.filter((lat, k) => lat > 0 && !(states.latRad[k - 1] > 0)).length;
  const exported = (format) => String(exportRun(open, format, undefined).content);
  expect(segments).toBeGreaterThan(1);
  expect(exported('gpx').match(/<trkseg>/g)).toHaveLength(segments);
  expect(exported('kml').match(/<gx:Track>/g)).toHaveLength(segments);
  expect(JSON.parse(exported('geojson')).features[0].geometry.coordinates).toHaveLength(segments);
  expect(JSON.parse(exported('czml'))[1].availability).toHaveLength(segments);
  expect(exported('html')).toContain(`no fix at ${epochsWithoutFix} epochs`);
  for (const format of ['csv', 'gpx', 'kml', 'geojson', 'czml', 'nmea', 'html'] as const) {
    expect(exported(format), format).not.toMatch(/NaN|null,/);
  }
});
