import { expect, test } from 'vitest';
import { geometryOf, worstGeometryEpoch } from '@shared/insight/geometry';
import { wrapAngle } from '@shared/numbers';
import { builtInScenario } from '../../../src/main/service/scenarios';
import { simulate } from '../../../src/main/sim/simulate';
import { DEG, expectShare, expectWithin, mean, range, rms } from '../../support/maths';
import { measurementsOf } from '../../support/runs';
import { NO_GUSTS, study } from '../../support/scenarios';

/** Each measurement, beside the same one with no fault. */
function compared(fault: string) {
  const [healthy, faulty] = [[], [fault]].map((faults) => simulate(study('untilS=300', ...faults)));
  expect(faulty.receivers[0].orbits).toEqual(healthy.receivers[0].orbits);
  expect(faulty.knownEvents.faults).toMatchObject([{ startS: 100, endS: 160 }]);
  const rows = ['pseudorange', 'rate', 'altitude'].flatMap((kind) => {
    const without = measurementsOf(healthy, kind);
    return measurementsOf(faulty, kind).map(({ epoch, id, value }, i) => {
      const atS = faulty.timeS[epoch];
      return { atS, kind, id, value, healthy: without[i].value, isDuring: atS >= 100 && atS < 160 };
    });
  });
  return rows.filter(({ healthy }) => !Number.isNaN(healthy));
}

test('a clock ramp moves one satellite’s pseudoranges and rates, and the receiver is not told', () => {
  const rows = compared(
    'faults.clockRamps.0={"id":"G05","startS":100,"durationS":60,"rateNsps":10}',
  );
  for (const { atS, kind, id, value, healthy, isDuring } of rows) {
    const rateMps = id === 'G05' && isDuring ? -2.99792458 : 0;
    expectWithin(value - healthy, kind === 'pseudorange' ? rateMps * (atS - 100) : rateMps, 1e-6);
  }
});

test('an outage loses every satellite, and nothing else', () => {
  for (const { id, value, healthy, isDuring } of compared(
    'faults.outages.0={"startS":100,"durationS":60}',
  )) {
    expect(value).toBe(id && isDuring ? NaN : healthy);
  }
});

test('a failed altimeter sticks at one reading', () => {
  const rows = compared('faults.altimeterFailures.0={"startS":100,"durationS":60}');
  const changed = rows.filter(({ value, healthy }) => value !== healthy);
  expect(changed).toEqual(rows.filter(({ id, isDuring }) => !id && isDuring));
  expect(new Set(changed.map(({ value }) => value)).size).toBe(1);
});

test('a ramp must be of a satellite in the sky', () => {
  expect(() => study('faults.clockRamps.0={"id":"G17","startS":0,"rateNsps":1}')).toThrow(
    /faults.clockRamps.0.id must be a satellite of the sky; G17 is not/,
  );
});

test('a gyro reads the rate at which the track turns, with its bias and noise', () => {
  const gyro = 'gyro={"biasDegps":0.2,"wanderDegps":0}';
  const { receivers, truth } = simulate(study(NO_GUSTS, gyro, 'receiver.slotS=0.1', 'untilS=400'));
  const readings = receivers[0].turnRateRadps;
  const { velocityNorthMps: north, velocityEastMps: east } = truth.track;
  const errorsDegps = range(600, 3999).map((k) => {
    const turnRad = wrapAngle(
      Math.atan2(east[k], north[k]) - Math.atan2(east[k - 1], north[k - 1]),
    );
    return (readings[k] - turnRad / 0.1) / DEG;
  });
  expect(rms(readings) / DEG).toBeGreaterThan(0.8);
  expectWithin(mean(errorsDegps), 0.2, 0.005);
  expectShare(rms(errorsDegps.map((each) => each - 0.2)), 0.05, 0.05);
});

test('each scenario is what its name says', () => {
  const flown = (name: string) => simulate(builtInScenario(name));
  const pole = flown('over-the-pole').truth.track;
  expect((Math.PI / 2 - Math.max(...pole.latRad)) * 6.4e6).toBeLessThan(1000);

  const { lonRad } = flown('date-line').truth.track;
  expect([lonRad[0] > 3, lonRad.at(-1) < -3]).toEqual([true, true]);

  const { velocityDownMps } = flown('gusty').truth.track;
  const accelerations = range(1500, 3500).map(
    (k) => (velocityDownMps[k + 1] - velocityDownMps[k]) / 1.25,
  );
  expectShare(rms(accelerations), 1, 0.15);

  const landing = flown('worst-landing');
  const worst = worstGeometryEpoch(geometryOf(landing, landing.sky));
  expect(landing.timeS.at(-1) - landing.timeS[worst]).toBeLessThan(180);
  expect(landing.truth.track.heightM[worst]).toBeLessThan(600);

  const northSouth = flown('north-south');
  expect(Math.min(...geometryOf(northSouth, northSouth.sky).satellites)).toBe(3);
});
