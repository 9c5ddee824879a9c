import { expect, test } from 'vitest';
import { estimationErrors } from '@shared/run/estimationErrors';
import { poorGeometryIntervals } from '@shared/insight/geometry';
import { measuresOver } from '../../../src/main/analysis/measures';
import { DEG, expectWithin } from '../../support/maths';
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
  const measurements = {
    firstOfEpoch: Uint32Array.of(0, 2, 3, 5, 6, 8),
    kind: Uint8Array.of(0, 1, 2, 0, 1, 2, 0, 1),
  };

  expect(measuresOver({ first: 0, end: 5 }, errors, solution, measurements)).toEqual({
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
