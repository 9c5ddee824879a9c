import { expect, test } from 'vitest';
import { estimationErrors } from '@shared/run/estimationErrors';
import { Usage, NoFix } from '@shared/run/solution';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { filterInputOf } from '../../../src/main/filters/filterInput';
import { exportRun } from '../../../src/main/formats/exportRun';
import { readRunFile, writeRunFile } from '../../../src/main/formats/run/runFile';
import { simulate } from '../../../src/main/sim/simulate';
import { allInView } from '../../support/allInView';
import { inputOf, runFilter } from '../../support/filters';
import { expectShare, mean, rms } from '../../support/maths';
import { openRun, PERFECT, route, study } from '../../support/scenarios';

const solve = (input) => runFilter('least-squares', input);
const cruise = simulate(
  study(...PERFECT, 'sky=phase-3', route([40, -74], [40, -81]), 'untilS=2000'),
);

/** The measurements have `noise` times the σ that the filter assumes, and a clock bias of 500 m. */
const allAtOnce = (noise: number, hasRates = true) =>
  filterInputOf(
    allInView(
      cruise,
      (sin) => [noise * Math.sqrt(25 + 6.25 / sin ** 2), noise * 0.1],
      500,
      hasRates,
    ),
    cruise.earth,
  );

const errorsOf = ({ track }) => estimationErrors(cruise.earth, cruise.truth.track, track);
const largest = (columns: object, from = 0) =>
  Math.max(...Object.values(columns).flatMap((column) => [...column.slice(from)].map(Math.abs)));

test('with all in view and no noise, every epoch is exact, from a start a continent away', () => {
  const input = allAtOnce(0);
  const position = { latRad: 0.9, lonRad: -2, heightM: 0 };
  const solution = solve({
    ...input,
    initialEstimate: { ...input.initialEstimate, position },
  });
  const { positionM, velocityMps } = errorsOf(solution);
  expect(largest(positionM)).toBeLessThan(1e-3);
  expect(largest(velocityMps)).toBeLessThan(1e-4);
  expectShare(mean(solution.biases.clockBiasM), 500, 1e-6);
  expect(rms(solution.biases.clockDriftMps)).toBeLessThan(1e-4);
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
  const { value, variance } = solution.innovations;
  expectShare(rms(value.map((each, i) => each / Math.sqrt(variance[i]))), 1, 0.05);
});

test('without pseudorange rates there is a position, and no velocity', () => {
  const solution = solve(allAtOnce(0, false));
  expect(largest(errorsOf(solution).positionM)).toBeLessThan(1e-3);
  expect(solution.track.velocityNorthMps.every(Number.isNaN)).toBe(true);
});

test('with one channel and no noise, steady flight is followed to centimetres', () => {
  const solution = solve(inputOf(cruise));
  expect(solution.noFix[0]).toBe(NoFix.tooFewMeasurements);
  expect(largest(errorsOf(solution).positionM, 40)).toBeLessThan(0.1);
});

test('it has no memory: an outlier is forgotten after its cycles', () => {
  const input = inputOf(
    simulate(study('untilS=400', 'receiver={"satelliteLossRate":0,"altimeterLossRate":0}')),
  );
  const clean = solve(input).track.latRad;
  const { firstOfEpoch, value } = input.measurements;
  const outlier = firstOfEpoch.findIndex((first, epoch) => epoch >= 280 && value[first] > 1e7);
  value[firstOfEpoch[outlier]] += 300;
  const { latRad } = solve(input).track;
  const changed = [...clean.keys()].filter((k) => Math.abs(latRad[k] - clean[k]) > 1e-9);
  // Three cycles of three satellites and the altimeter.
  expect([changed[0], changed.at(-1)]).toEqual([outlier, outlier + 11]);
});

test('where the geometry gives no fix it says so, and the run is measured, kept and exported', () => {
  const scenario = study('untilS=2700');
  const { run, analysis } = computeRun({ scenario, filters: ['least-squares'] }, () => {});
  const { noFix, track, innovations, divergence } = run.solutions[0];
  const singular = run.timeS.indexOf(2558.75);
  expect(noFix[singular]).toBe(NoFix.weakGeometry);
  expect(track.latRad[singular]).toBeNaN();
  const { firstOfEpoch } = run.receivers[0].observations;
  const rows = innovations.pseudorange.usage.slice(
    firstOfEpoch[singular],
    firstOfEpoch[singular + 1],
  );
  expect([...rows, innovations.altitude.usage[singular]]).not.toContain(Usage.used);
  expect(noFix.at(-1)).toBe(NoFix.none);
  expect(divergence).toBeNull();

  const [{ epochsWithoutFix, measures }] = analysis.solutions;
  expect(epochsWithoutFix).toBe(track.latRad.filter(Number.isNaN).length);
  expect(Object.values(measures)).not.toContain(null);

  const open = { run, summary: { ...openRun(study('untilS=0')).summary, ...analysis } };
  expect(readRunFile(writeRunFile(open), 'a file').run.solutions[0].noFix).toEqual(noFix);
  const segments = track.latRad.filter((lat, k) => lat > 0 && !(track.latRad[k - 1] > 0)).length;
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
