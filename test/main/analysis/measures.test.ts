import { expect, test } from 'vitest';
import { poorGeometryIntervals } from '@shared/insight/geometry';
import { estimationErrors } from '@shared/run/estimationErrors';
import { accuracyMeasures, studyMeasures } from '../../../src/main/analysis/measures';
import { summarizeRun, summarizeSolution } from '../../../src/main/analysis/summarize';
import { RandomStream } from '../../../src/main/sim/random';
import { DEG, expectShare, expectWithin } from '../../support/maths';
import { bareRun, importedSolution, shortRun } from '../../support/runs';
import { radii, WGS_72 } from '../../support/textbookGeodesy';

const column = (...values: number[]) => Float64Array.from(values);

test('the ten measures of a small example', () => {
  const zeros = column(0, 0, 0, 0, 0);
  const errors = {
    positionM: {
      north: column(3, 0, 0, 6, 0),
      east: column(4, 0, -7, 0, 0),
      down: column(0, 0, 1, 8, 5),
    },
    velocityMps: { north: zeros, east: column(0, 0, 0, 0, 3), down: column(0, 0, -4, 4, 2) },
  };
  const variances = (value: number) => ({
    northNorth: zeros.map(() => value),
    eastEast: zeros,
    downDown: zeros.map(() => 3 * value),
  });
  const solution = { positionCovarianceM2: variances(2.5), velocityCovarianceM2ps2: variances(9) };
  // Satellite, altimeter, satellite, altimeter, satellite: the last whole cycle is epochs 2 and 3.
  const receiver = {
    isSequential: true,
    observations: { firstOfEpoch: Uint32Array.of(0, 1, 1, 2, 2, 3) },
    altitudeM: zeros,
  };

  expect(studyMeasures({ first: 0, end: 5 }, errors, solution, receiver)).toEqual({
    rssPositionErrorM: Math.sqrt(40),
    rssVelocityErrorMps: 3,
    maxPositionErrorM: 8,
    maxVelocityErrorMps: 4,
    positionErrorOverSigma: 2,
    velocityErrorOverSigma: 0.5,
    finalPositionErrorM: Math.sqrt(75),
    finalVelocityErrorMps: 4,
    rssPositionSigmaM: Math.sqrt(10),
    rssVelocitySigmaMps: 6,
  });
});

test('CEP and the share inside the ellipse are those of the normal distribution', () => {
  const epochs = 40_000;
  const random = new RandomStream(1, 'errors');
  const draw = (sigmaM: number) => new Float64Array(epochs).map(() => sigmaM * random.normal());
  const constant = (value: number) => new Float64Array(epochs).fill(value);
  const span = { first: 0, end: epochs };
  const errorsM = { north: draw(2), east: draw(2), down: draw(5) };
  const circle = (sigmaM: number) => ({
    northNorth: constant(sigmaM ** 2),
    northEast: constant(0),
    eastEast: constant(sigmaM ** 2),
  });

  // The length of a circular normal error is Rayleigh: P(r) = 1 − exp(−r² / 2σ²).
  const measures = accuracyMeasures(span, errorsM, circle(2));
  expectShare(measures.horizontalRmsM, 2 * Math.SQRT2, 0.01);
  expectShare(measures.verticalRmsM, 5, 0.012);
  expectShare(measures.cep50M, 2 * Math.sqrt(2 * Math.LN2), 0.012);
  expectShare(measures.cep95M, 2 * Math.sqrt(2 * Math.log(20)), 0.012);
  expectWithin(measures.insideEllipse, 0.95, 0.004);
  expectWithin(
    accuracyMeasures(span, errorsM, circle(1)).insideEllipse,
    1 - 0.05 ** (1 / 4),
    0.008,
  );

  // With east + north for east, the covariance is [[4, 4], [4, 8]].
  const sheared = { ...errorsM, east: errorsM.east.map((each, k) => each + errorsM.north[k]) };
  const tilted = { northNorth: constant(4), northEast: constant(4), eastEast: constant(8) };
  expectWithin(accuracyMeasures(span, sheared, tilted).insideEllipse, measures.insideEllipse, 1e-4);
  expect(accuracyMeasures(span, errorsM, circle(NaN)).insideEllipse).toBeNull();
});

test('a solution from a file is measured at its own epochs, and has no measure of what it lacks', () => {
  const run = shortRun();
  const imported = importedSolution(run);
  const summary = summarizeSolution(run, imported);
  expect(summary).toMatchObject({
    filter: 'imported',
    imported: { file: 'imported.pos', epochs: 101 },
    comparedEpochs: 101,
    measures: {
      rssPositionErrorM: expect.closeTo(3, 5),
      verticalRmsM: expect.closeTo(3, 5),
      cep95M: expect.closeTo(0, 5),
      positionErrorOverSigma: expect.closeTo(3 / Math.sqrt(12), 5),
      insideEllipse: 1,
      rssVelocityErrorMps: null,
    },
  });
  const { measures } = summarizeSolution(run, importedSolution(run, 'plain', false));
  expect(measures).toMatchObject({ insideEllipse: null, positionErrorOverSigma: null });
});

test('a solution that is the reference has no errors, and the others are measured from it', () => {
  const run = shortRun();
  const solutions = [importedSolution(run, 'a'), importedSolution(run, 'b'), ...run.solutions];
  const analysis = summarizeRun({ ...run, solutions, referenceSolution: 'a' });
  const [a, b, filter] = analysis.solutions;
  expect(a).toMatchObject({ comparedEpochs: 0, measures: { rssPositionErrorM: null } });
  expectWithin(b.measures.rssPositionErrorM, 0, 1e-6);
  // The reference has a gap from 20 to 30 s, and ends before the last of the 49 epochs.
  expect([filter.comparedEpochs, analysis.truthEpochs]).toEqual([41, 41]);
  expect(filter.measures.finalPositionErrorM).toBeGreaterThan(0);
  expect(analysis.remarks.at(-1)).toMatch(/^Errors are from the solution “a”/);
});

test('a run that holds only a solution has a summary', () => {
  expect(summarizeRun(bareRun())).toMatchObject({
    poorGeometry: [],
    truthEpochs: 0,
    solutions: [{ comparedEpochs: 0, measures: { cep50M: null } }],
  });
});

function track(latRad: number, lonRad: number, velocityNorthMps: number) {
  const still = { heightM: column(0), velocityEastMps: column(0), velocityDownMps: column(0) };
  return {
    latRad: column(latRad),
    lonRad: column(lonRad),
    velocityNorthMps: column(velocityNorthMps),
    ...still,
  };
}

test('an error is estimate minus truth, across longitude 180 too', () => {
  const { positionM, velocityMps } = estimationErrors(
    WGS_72,
    track(0, Math.PI - 1e-6, 5),
    track(1e-6, 1e-6 - Math.PI, 7),
  );
  expectWithin(positionM.north[0], 1e-6 * radii(0).meridian, 1e-6);
  expectWithin(positionM.east[0], 2e-6 * radii(0).normal, 1e-6);
  expectWithin(velocityMps.north[0], 2, 1e-6);
});

test('on the two sides of a pole, north and south are the same velocity', () => {
  const { velocityMps } = estimationErrors(
    WGS_72,
    track(89.9999 * DEG, 0, 240),
    track(89.9999 * DEG, Math.PI, -240),
  );
  expectWithin(velocityMps.north[0], 0, 1e-6);
});

test('undefined geometry is poor, and an interval can last to the end', () => {
  expect(
    poorGeometryIntervals(column(0, 1, 2, 3, 4, 5, 6), column(7, NaN, 90, 6, 2, 8, 7)),
  ).toEqual([
    { startS: 0, endS: 3, worstS: 1 },
    { startS: 5, endS: 6, worstS: 5 },
  ]);
});
