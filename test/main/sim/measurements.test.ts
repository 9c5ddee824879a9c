import { describe, expect, test } from 'vitest';
import { channelOf } from '@shared/run/channels';
import { simulateClock } from '../../../src/main/sim/clock';
import { RandomStream } from '../../../src/main/sim/random';
import { simulate } from '../../../src/main/sim/simulate';
import {
  expectShare,
  expectWithin,
  largestDifference,
  mean,
  range,
  rms,
} from '../../support/maths';
import { measurementsOf } from '../../support/runs';
import { PERFECT, route, study } from '../../support/scenarios';
import { C, ecef, signalRange } from '../../support/textbookGeodesy';

const NS = C * 1e-9;
const [PSEUDORANGE, RATE, ALTITUDE] = ['pseudorange', 'rate', 'altitude'];

const perfect = simulate(study(...PERFECT));

/** What switching on some error sources adds to the measurements of one kind. */
function errorsOf(kind: string, ...assignments: string[]): number[] {
  const exact = measurementsOf(perfect, kind);
  const spoilt = measurementsOf(simulate(study(...PERFECT, ...assignments)), kind);
  return spoilt.map(({ value }, i) => value - exact[i].value);
}

describe('with no errors', () => {
  const { timeS } = perfect;
  const { satellites } = perfect.receivers[0].orbits;
  const { latRad, lonRad, heightM } = perfect.truth.track;
  const rangeAt = (satellite: number, k: number) =>
    signalRange(satellites[satellite].orbit, ecef(latRad[k], lonRad[k], heightM[k]), timeS[k]);

  test('a pseudorange solves the light-time equation in inertial space', () => {
    for (const { epoch, satellite, value } of measurementsOf(perfect, PSEUDORANGE)) {
      expectWithin(value, rangeAt(satellite, epoch), 2e-4);
    }
  });

  test('a pseudorange rate is the slope of the range in cruise, but for terms in v/c', () => {
    for (const { epoch, satellite, value } of measurementsOf(perfect, RATE).slice(900, 3000)) {
      expectWithin(
        value,
        (rangeAt(satellite, epoch + 1) - rangeAt(satellite, epoch - 1)) / 2.5,
        0.004,
      );
    }
  });
});

describe('each error source has the size it is given', () => {
  test('white noise', () => {
    expectShare(rms(errorsOf(PSEUDORANGE, 'receiver.rangeNoiseM=1')), 1, 0.04);
    expectShare(rms(errorsOf(RATE, 'receiver.rangeRateNoiseMps=0.02')), 0.02, 0.04);
    expectShare(rms(errorsOf(ALTITUDE, 'altimeter.noiseM=20')), 20, 0.06);
    expectShare(
      rms(errorsOf(ALTITUDE, 'altimeter.heightNoiseM=1').slice(300, 1000)),
      Math.exp(11_300 / 7620),
      0.08,
    );
  });

  test('lost slots', () => {
    const lostShare = (kind: string) =>
      mean(errorsOf(kind, 'receiver={}').map((error) => Number(Number.isNaN(error))));
    expectWithin(lostShare(PSEUDORANGE), 0.05, 0.011);
    expect(lostShare(RATE)).toBe(lostShare(PSEUDORANGE));
    expectWithin(lostShare(ALTITUDE), 0.02, 0.012);
  });

  test('a receiver clock that runs ahead lengthens pseudoranges, and a satellite’s shortens them', () => {
    expectWithin(errorsOf(PSEUDORANGE, 'receiverClock.biasNs=100')[0], 100 * NS, 1e-6);
    expectWithin(errorsOf(RATE, 'receiverClock.driftNsps=2')[9], 2 * NS, 1e-9);
    expectWithin(errorsOf(PSEUDORANGE, 'satelliteClocks.biasNs=100')[0], -100 * NS, 1e-6);
    expectWithin(errorsOf(RATE, 'satelliteClocks.driftRateNsps2=2')[1], -2 * 1.25 * NS, 1e-9);
  });

  test('the atmosphere delays pseudoranges, and leaves their rates alone', () => {
    // Satellite 5 at 57°, where the slab's chord is 1.172 of its thickness.
    expectShare(errorsOf(PSEUDORANGE, 'ionosphere.meanDelayNs=40')[2], 40 * NS * 1.172, 0.002);
    expectShare(errorsOf(PSEUDORANGE, 'troposphere.meanRefractivity=325')[2], 2.101, 0.002);
    expect(rms(errorsOf(RATE, 'ionosphere={}', 'troposphere={}'))).toBe(0);
  });

  test('the ionosphere wanders about its mean, and stays within its limits', () => {
    const wandering = [
      'ionosphere.meanDelayNs=40',
      'ionosphere.delaySigmaNs=5',
      'ionosphere.correlationTimeS=1',
    ];
    const steady = errorsOf(PSEUDORANGE, wandering[0]);
    const verticalNs = (...more: string[]) =>
      errorsOf(PSEUDORANGE, ...wandering, ...more).map((m, i) => (40 * m) / steady[i]);
    expectShare(rms(verticalNs().map((ns) => ns - 40)), 5, 0.05);
    expectWithin(Math.max(...verticalNs('ionosphere.maxDelayNs=42')), 42, 1e-6);
  });

  test('scintillation grows towards the horizon', () => {
    // In this span satellite 7 stays within 0.7° of 14.5°.
    const ofLowSatellite = (errors: number[]) =>
      measurementsOf(perfect, PSEUDORANGE).flatMap(({ satellite, epoch }, i) =>
        satellite === 6 && epoch > 1900 && epoch < 2400 ? [errors[i]] : [],
      );
    const spread = (assignment: string) =>
      rms(
        range(1, 8).flatMap((seed) =>
          ofLowSatellite(errorsOf(PSEUDORANGE, assignment, `seed=${seed}`)),
        ),
      );
    expectShare(spread('troposphere.scintillationNs=0.9'), (0.9 * NS) / Math.sin(0.253), 0.08);
    expectShare(
      spread('ionosphere.scintillationNs=1'),
      NS / Math.sin(Math.hypot(0.253, 0.315)),
      0.08,
    );
  });

  test('the altimeter’s bias grows with height, and its weather error with distance', () => {
    expectWithin(
      errorsOf(ALTITUDE, 'altimeter.seaLevelBiasM=10')[500],
      10 * Math.exp(11_300 / 7620),
      1e-3,
    );
    const after24KmM = range(1, 400).map(
      (seed) =>
        channelOf(
          simulate(study(route([0, 0], [0, 0.22]), 'altimeter.seaLevelBiasM=0', `seed=${seed}`))
            .truth,
          'altimeterBiasM',
        ).values[80],
    );
    expectShare(rms(after24KmM), Math.hypot(2.7, 35) * Math.sqrt(1 - Math.exp(-2 * 0.24)), 0.11);
  });

  test('a clock spreads as the closed forms for its two noises say', () => {
    const timeS = Float64Array.from(range(0, 400), (k) => k * 1.25);
    const atEnd = (changes: object, column: string) => {
      const clock = { ...study().receiverClock, biasNs: 0, driftNsps: 0, ...changes };
      return (
        rms(range(1, 2000).map((seed) => simulateClock(clock, timeS, seed, 'x')[column][400])) / NS
      );
    };
    const x = 500 / 1800;
    expectShare(atEnd({}, 'driftMps'), Math.sqrt(1 - Math.exp(-2 * x)), 0.05);
    expectShare(
      atEnd({}, 'biasM'),
      1800 * Math.sqrt(2 * x - 3 + 4 * Math.exp(-x) - Math.exp(-2 * x)),
      0.05,
    );
    expectShare(atEnd({ frequencyNoiseNsps: 0 }, 'biasM'), 0.1 * Math.sqrt(400), 0.05);
  });
});

describe('what the receiver knows beforehand', () => {
  test('its almanac is Table 3.1', () => {
    const [one, two, , , five, , seven] = simulate(study()).receivers[0].orbits.satellites.map(
      ({ orbit }) => orbit,
    );
    expectWithin(one.periodS, 43_082.051, 1e-9);
    expectWithin((two.inclinationRad * 180) / Math.PI, 63.00002292, 1e-11);
    expectWithin((five.nodeRad * 180) / Math.PI, 110.00002292, 1e-11);
    expect(seven.timeOfNodeS).toBe(0.0025);
  });

  test('almanac errors do not reach the measurements', () => {
    expect(rms(errorsOf(PSEUDORANGE, 'almanacErrors=[{"id":"G01","timeOfNodeS":1}]'))).toBe(0);
  });

  test('its fit recovers a satellite clock that is a line', () => {
    const { satellites } = simulate(study(...PERFECT, 'satelliteClocks.driftNsps=3')).receivers[0]
      .orbits;
    const [{ startS, biasM, driftMps }] = satellites[6].clockFits;
    expectWithin(driftMps, 3 * NS, 1e-12);
    expectWithin(biasM, 3 * NS * startS, 1e-8);
  });
});

describe('random streams', () => {
  const values = (...assignments: string[]) =>
    simulate(study(...assignments)).receivers[0].observations.pseudorangeM;

  test('one seed gives the same numbers, and another gives others', () => {
    expect(values('seed=5')).toEqual(values('seed=5'));
    expect(values('seed=5')[0]).not.toBe(values('seed=6')[0]);
  });

  test('changing one source leaves the others as they were', () => {
    const ranges = (...assignments: string[]) =>
      measurementsOf(simulate(study(...assignments)), PSEUDORANGE);
    expect(ranges('altimeter.noiseM=3', 'receiver.rangeRateNoiseMps=1')).toEqual(ranges());

    const lossless = values('receiver.satelliteLossRate=0');
    const kept = values().map((value, i) => (Number.isNaN(value) ? lossless[i] : value));
    expect(kept).toEqual(lossless);
  });

  test('a shortened run is exactly the start of the full one', () => {
    const [short, full] = [simulate(study('untilS=599')), simulate(study())];
    expect(short.timeS.at(-1)).toBe(598.75);
    for (const kind of [PSEUDORANGE, RATE, ALTITUDE]) {
      const start = measurementsOf(short, kind);
      expect(start).toEqual(measurementsOf(full, kind).slice(0, start.length));
    }
    expect(short.receivers[0].orbits).toEqual(full.receivers[0].orbits);
    expect(short.knownEvents.waypointTimesS).toHaveLength(3);
  });

  test('the first draws of neighbouring seeds and of different sources are independent and normal', () => {
    const first = (source: string) =>
      range(1, 20_000).map((seed) => new RandomStream(seed, source).normal());
    const [a, b] = [first('G01 clock phase'), first('G02 clock phase')];
    const moments = [
      mean(a),
      rms(a) - 1,
      mean(a.map((value) => value ** 4)) / 3 - 1,
      mean(a.map((value, i) => value * b[i])),
      mean(a.slice(1).map((value, i) => value * a[i])),
    ];
    expect(largestDifference(moments, [0, 0, 0, 0, 0])).toBeLessThan(0.07);
    expect(largestDifference(moments.slice(3), [0, 0])).toBeLessThan(0.025);
  });
});
