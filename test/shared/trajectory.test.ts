import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { emptyColumns } from '@shared/columns';
import { WGS_84 } from '@shared/geodesy/earth';
import { TRACK_COLUMNS } from '@shared/geodesy/track';
import { coordinatedAttitude } from '@shared/run/attitude';
import { estimationErrors, lengthAt } from '@shared/run/estimationErrors';
import { rowFinder, trackAt } from '@shared/run/trajectory';
import { gpsSecondsAt, utcClock } from '@shared/time/gpsTime';
import { overlayShiftS, showSolution } from '@shared/view/shownSolution';
import { builtInScenario } from '../../src/main/service/scenarios';
import { simulate } from '../../src/main/sim/simulate';
import { DEG, expectWithin, range } from '../support/maths';
import { opened, shortRun } from '../support/runs';
import { NO_GUSTS, study } from '../support/scenarios';
import { climb, csv, readTrack } from '../support/trackFiles';

const G = 9.80665;
const EQUATOR_M = 6_378_137;
const MERIDIAN_M = 6_335_439.327;
const times = (last: number, stepS = 1) => Float64Array.from(range(0, last), (k) => k * stepS);

/** A level circle of 500 m on the equator, flown clockwise from its western point. */
function circle(timeS: Float64Array, speedMps: number, centreLonRad = 0) {
  const track = emptyColumns(TRACK_COLUMNS, timeS.length);
  timeS.forEach((atS, k) => {
    const angleRad = (speedMps * atS) / 500;
    const lonRad = centreLonRad - (500 * Math.cos(angleRad)) / EQUATOR_M;
    track.latRad[k] = (500 * Math.sin(angleRad)) / MERIDIAN_M;
    track.lonRad[k] = Math.atan2(Math.sin(lonRad), Math.cos(lonRad));
    track.heightM[k] = 0;
    track.velocityNorthMps[k] = speedMps * Math.cos(angleRad);
    track.velocityEastMps[k] = speedMps * Math.sin(angleRad);
    track.velocityDownMps[k] = 0;
  });
  return { timeS, track };
}

function missM(given, atS: number, speedMps: number, centreLonRad = 0) {
  const timeS = Float64Array.of(atS);
  const exact = circle(timeS, speedMps, centreLonRad).track;
  const errors = estimationErrors(WGS_84, exact, trackAt(WGS_84, given, timeS));
  return [lengthAt(errors.positionM, 0), lengthAt(errors.velocityMps, 0)];
}

describe('a trajectory at other times', () => {
  test('follows a turn to a millimetre if it has velocities, across longitude 180 too', () => {
    const given = circle(times(60), 50, Math.PI);
    fc.assert(
      fc.property(fc.double({ min: 0, max: 60, noNaN: true }), (atS) => {
        const [positionM, velocityMps] = missM(given, atS, 50, Math.PI);
        // Within 20 ms of a fix, its own velocity holds, which the turn has changed by 0.1 m/s.
        return positionM < 0.0011 && velocityMps < 0.101;
      }),
      { seed: 1 },
    );
    expect(missM(given, 7.3, 50, Math.PI)[1]).toBeLessThan(0.001);
  });

  test('cuts the corner by a t²/8 if it has none', () => {
    const given = circle(times(60), 50);
    given.track.velocityNorthMps.fill(NaN);
    expectWithin(missM(given, 7.5, 50)[0], 50 ** 2 / 500 / 8, 0.001);
  });

  test('is not known beyond its ends or in a gap, but bridges one missing fix', () => {
    const given = circle(Float64Array.of(0, 1, 2, 4, 5, 6, 9, 10), 50);
    const { latRad } = trackAt(WGS_84, given, Float64Array.of(-0.1, -0.01, 3, 6.01, 7, 10.1));
    expect([...latRad].map(Number.isFinite)).toEqual([false, true, true, true, false, false]);
  });

  test('has no height beside a 2-D fix, and holds everywhere if it has one row', () => {
    const given = circle(times(4), 50);
    given.track.heightM.set([900, 900, NaN, 900, 900]);
    const { latRad, heightM } = trackAt(WGS_84, given, Float64Array.of(0.5, 1.5, 2, 3));
    expect([...heightM].map(Number.isFinite)).toEqual([true, false, false, true]);
    expectWithin(latRad[2], given.track.latRad[2], 1e-12);
    expect([...trackAt(WGS_84, circle(times(0), 50), times(2)).heightM]).toEqual([0, 0, 0]);
  });

  test('shows its latest row until the next is overdue', () => {
    const rowAt = rowFinder(Float64Array.of(1.003, 2.003, 3.003, 6.003));
    const rows = [0.5, 1, 1.9, 3.5, 4, 6, 6.5].map(rowAt);
    expect(rows).toEqual([undefined, 0, 0, 2, undefined, 3, undefined]);
    expect(rowFinder(times(100, 0.01))(0.5)).toBe(50);
  });
});

describe('attitude', () => {
  test('banks by tan φ = V² / g r in a turn to the right, with the nose along the velocity', () => {
    const { timeS, track } = circle(times(60), 50);
    const { rollRad, pitchRad, yawRad } = coordinatedAttitude(timeS, track);
    for (const k of [0, 20, 45, 60]) {
      expectWithin(rollRad[k], Math.atan(50 ** 2 / (G * 500)), 1e-5);
      expectWithin(pitchRad[k], 0, 1e-12);
      expectWithin(yawRad[k], k / 10, 1e-9);
    }
  });

  test('is level at rest, and points the way that the vehicle is about to go', () => {
    const { timeS, track } = circle(times(20), 50);
    for (const name of ['velocityNorthMps', 'velocityEastMps']) track[name].fill(0, 0, 10);
    const { rollRad, yawRad } = coordinatedAttitude(timeS, track);
    expect([rollRad[3], yawRad[3]]).toEqual([0, yawRad[10]]);
  });

  test('of the study’s aircraft banks as far as its limit of acceleration, and pitches up to climb', () => {
    const scenario = study(NO_GUSTS);
    const { attitude, track } = simulate(scenario).truth;
    const limitRad = Math.atan(scenario.aircraft.maxLateralAccelerationMps2 / G);
    expectWithin(Math.max(...attitude.rollRad.map(Math.abs)), limitRad, 0.5 * DEG);
    const climbRad = Math.atan(-track.velocityDownMps[400] / Math.abs(track.velocityEastMps[400]));
    expect(climbRad).toBeGreaterThan(2 * DEG);
    expectWithin(attitude.pitchRad[400], climbRad, 0.01 * DEG);
  });

  test('keeps the wings level over the pole, where the course swings round', () => {
    const { attitude, track } = simulate(builtInScenario('over-the-pole')).truth;
    const nearest = track.latRad.indexOf(Math.max(...track.latRad));
    const around = attitude.rollRad.subarray(nearest - 20, nearest + 20);
    expect(Math.max(...around.map(Math.abs))).toBeLessThan(2 * DEG);
  });

  test('is given to a recorded track too', () => {
    const { attitude, track } = simulate(readTrack(csv(climb(61))).preview.scenario).truth;
    const groundMps = Math.hypot(track.velocityNorthMps[20], track.velocityEastMps[20]);
    expect(attitude.pitchRad[20]).toBeGreaterThan(0);
    expectWithin(Math.tan(attitude.pitchRad[20]) * groundMps, -track.velocityDownMps[20], 1e-9);
  });
});

test('an overlay lines up by UTC if the dates overlap, and otherwise by the starts', () => {
  const host = shortRun();
  const later = (byS: number) => ({ ...host, startGpsS: host.startGpsS + byS });
  const shifts = [10, -10, 61, -61].map((byS) => overlayShiftS(host, later(byS)));
  expect(shifts).toEqual([10, -10, undefined, undefined]);
  expect(overlayShiftS(host, { ...later(10), startUtc: undefined })).toBeUndefined();

  const { rowAt } = showSolution(opened(host), opened(later(10)), 0, 1);
  expect([7, 8, 9].map(rowAt)).toEqual([undefined, 0, 1]);
  expect(showSolution(opened(host), opened(later(600)), 0, 1).rowAt(7)).toBe(7);
});

test('the clock of a run counts a leap second', () => {
  const startUtc = '2016-12-31T23:59:30Z';
  const run = { startUtc, startGpsS: gpsSecondsAt(Date.parse(startUtc)) };
  expect([10, 60].map((timeS) => utcClock(run, timeS))).toEqual(['23:59:40 UTC', '00:00:29 UTC']);
});
