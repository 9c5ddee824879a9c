import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Gusts } from '../../../src/main/sim/aircraft';
import { flightOf, type Flight } from '../../../src/main/sim/flight';
import { DEG, expectShare, range, rms } from '../../support/maths';
import { NO_GUSTS, route, study } from '../../support/scenarios';
import { distance, ecef, nedAxes } from '../../support/textbookGeodesy';

function positionAt({ track }: Flight, k: number): number[] {
  return ecef(track.latRad[k], track.lonRad[k], track.heightM[k]);
}

function velocityAt({ track }: Flight, k: number): number[] {
  const [north, east, down] = nedAxes(track.latRad[k], track.lonRad[k]);
  const { velocityNorthMps: vn, velocityEastMps: ve, velocityDownMps: vd } = track;
  return [0, 1, 2].map((i) => north[i] * vn[k] + east[i] * ve[k] + down[i] * vd[k]);
}

/** How far each step's displacement is from the integral of the velocity, by Simpson's rule. */
function mismatchesM(flight: Flight): number[] {
  return range(1, flight.timeS.length - 2).map((k) => {
    const [before, now, after] = [k - 1, k, k + 1].map((each) => velocityAt(flight, each));
    const reached = positionAt(flight, k - 1).map(
      (p, i) => p + (1.25 / 3) * (before[i] + 4 * now[i] + after[i]),
    );
    return distance(reached, positionAt(flight, k + 1));
  });
}

test('velocity agrees with position, which Eq. 3.4 as printed would miss by 2 m', () => {
  const northward = flightOf(study(NO_GUSTS, route([40, -74], [42, -74])));
  expect(Math.max(...mismatchesM(northward))).toBeLessThan(0.001);
  expect(rms(mismatchesM(flightOf(study())))).toBeLessThan(0.1);
});

test.each<[string, [number, number], [number, number], number[]]>([
  ['the pole', [89, 10], [89, -170], ecef(90 * DEG, 0, 10_000)],
  ['longitude 180', [0, 179], [0, -179], ecef(0, Math.PI, 10_000)],
])('a route over %s is flown straight through it', (_, from, to, middle) => {
  const flight = flightOf(study(NO_GUSTS, route(from, to)));
  expect(Math.max(...mismatchesM(flight))).toBeLessThan(0.001);
  expectShare(flight.waypointTimesS[0], 223_500 / 240, 0.005);
  expect(
    Math.min(...flight.timeS.map((_, k) => distance(positionAt(flight, k), middle))),
  ).toBeLessThan(151);
});

test('no waypoint is orbited for ever, however near it lies', () => {
  const near = fc.double({ min: -0.15, max: 0.15, noNaN: true });
  const fullTurnS = (2 * Math.PI * 240) / 5.67;
  const property = fc.property(near, near, (latDeg, lonDeg) => {
    const { waypointTimesS } = flightOf(study(route([0, -0.1], [0, 0], [latDeg, lonDeg])));
    expect(waypointTimesS[1] - waypointTimesS[0]).toBeLessThan(fullTurnS + 150);
  });
  const centreOfTurn = [[240 ** 2 / 5.67 / 110_750, 0.001]];
  fc.assert(property, { seed: 1, numRuns: 200, examples: [...centreOfTurn, [0, 0]] });
});

test('a route that would take too many epochs is refused', () => {
  expect(() => flightOf(study('path.waypoints.4.speedMps=1'))).toThrow(
    /path.waypoints.4 .* 250000 epochs/,
  );
});

test('gusts have the size that Eq. 3.10 and 3.11 give', () => {
  const gusts = new Gusts(study('gusts.betaWalkPerS=0').gusts, 1);
  const draws = range(1, 20_000).map(() => {
    gusts.draw(1.25);
    return [gusts.displacementM.y, gusts.velocityChangeMps.z];
  });
  expectShare(
    rms(draws.map(([m]) => m)),
    0.01 * (1.25 ** 2 / 2 - 1.25 + 1 - Math.exp(-1.25)),
    0.02,
  );
  expectShare(rms(draws.map(([, mps]) => mps)), 0.01 * (Math.exp(-1.25) + 1.25 - 1), 0.02);
});
