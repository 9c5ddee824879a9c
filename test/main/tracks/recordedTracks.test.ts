import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FixOutcome } from '@shared/tracks/trackFile';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { exportRun } from '../../../src/main/formats/exportRun';
import { readRunFile, writeRunFile } from '../../../src/main/formats/run/runFile';
import { planRun } from '../../../src/main/service/runPlan';
import { flightOf } from '../../../src/main/sim/flight';
import { RandomStream } from '../../../src/main/sim/random';
import { readCsv } from '../../support/app';
import { DEG, largestDifference } from '../../support/maths';
import { openRun } from '../../support/scenarios';
import { skyOf } from '../../support/skies';
import { yuma } from '../../support/skyFiles';
import { distance, ecef, nedAxes } from '../../support/textbookGeodesy';
import {
  climb,
  csv,
  fixesRead,
  gxTrack,
  kml,
  placemark,
  readTrack,
  START_MS,
  type TestFix,
} from '../../support/trackFiles';

const fixes = climb(60, { stepS: 2 });
const METRES_PER_DEG = 111_195;

function fly(content: TestFix[] | string, options = {}) {
  const { preview, obstacle } = readTrack(
    typeof content === 'string' ? content : csv(content),
    options,
  );
  if (!preview) throw new Error(obstacle);
  const { track } = flightOf(preview.scenario);
  const ecefAt = (k: number) => ecef(track.latRad[k], track.lonRad[k], track.heightM[k]);
  const dropped = (fate: number) =>
    [...preview.fates.keys()].filter((i) => preview.fates[i] === fate);
  return { ...preview, track, ecefAt, dropped, notes: preview.scenario.source.notes.join(' ') };
}

/** The path must be that of the clean file. */
function expectSamePath(flown: ReturnType<typeof fly>, clean = fly(fixes), toleranceM = 1) {
  expect(flown.path.timeS).toEqual(clean.path.timeS);
  expect(
    Math.max(...clean.path.timeS.map((_, k) => distance(flown.ecefAt(k), clean.ecefAt(k)))),
  ).toBeLessThan(toleranceM);
}

/** Flies a circle of 2 km at 60 m/s. */
function circling(timeS: number): TestFix {
  const angle = (60 * timeS) / 2000;
  const [northDeg, eastDeg] = [Math.cos(angle), Math.sin(angle)].map(
    (share) => (2000 * share) / METRES_PER_DEG,
  );
  return {
    ms: START_MS + 1000 * timeS,
    lat: 10 + northDeg,
    lon: 20 + eastDeg / Math.cos(10 * DEG),
    alt: 900 + 100 * Math.sin(timeS / 40),
  };
}

describe('the true path', () => {
  test('passes through clean fixes, and follows the turn between them', () => {
    const { path } = fly(Array.from({ length: 40 }, (_, i) => circling(5 * i)));
    for (let k = 10; k < 185; k++) {
      const { lat, lon, alt } = circling(k);
      expect(METRES_PER_DEG * Math.hypot(path.latDeg[k] - lat, path.lonDeg[k] - lon)).toBeLessThan(
        0.5,
      );
      expect(Math.abs(path.altitudeM[k] - alt)).toBeLessThan(0.3);
    }
  });

  test.each([
    [60, 45],
    [60, 60],
    [25, 45],
    [200, 70],
  ])(
    'keeps to one steep turn in a straight flight, at %i m/s and %i° of bank',
    (speedMps, bankDeg) => {
      const turnRadps = (9.81 * Math.tan(bankDeg * DEG)) / speedMps;
      const radiusDeg = speedMps / turnRadps / METRES_PER_DEG;
      const list = Array.from({ length: 600 }, (_, t) => {
        const turningS = Math.min(Math.max(t - 200, 0), (2 * Math.PI) / turnRadps);
        const angle = turnRadps * turningS;
        const lat = (speedMps * (t - turningS)) / METRES_PER_DEG + radiusDeg * Math.sin(angle);
        return {
          ms: START_MS + 1000 * t,
          lat,
          lon: 20 + radiusDeg * (1 - Math.cos(angle)),
          alt: 900 + 30 * Math.sin(t / 2),
        };
      });
      const { path } = fly(list);
      const missesM = list.map(({ lat, lon, alt }, t) =>
        Math.hypot(
          METRES_PER_DEG * (path.latDeg[t] - lat),
          METRES_PER_DEG * (path.lonDeg[t] - lon),
          path.altitudeM[t] - alt,
        ),
      );
      expect(Math.max(...missesM)).toBeLessThan(5);
    },
  );

  test('is smoother and truer than noisy fixes', () => {
    const random = new RandomStream(1, 'test');
    const noisy = Array.from({ length: 200 }, (_, k) => ({
      ...circling(k),
      lat: circling(k).lat + (3 * random.normal()) / METRES_PER_DEG,
    }));
    const { path, track } = fly(noisy);
    const errorsM = path.latDeg.map((lat, k) => METRES_PER_DEG * (lat - circling(k).lat));
    expect(Math.hypot(...errorsM) / Math.sqrt(200)).toBeLessThan(2);
    expect(
      largestDifference(track.velocityNorthMps.slice(1), track.velocityNorthMps.slice(0, -1)),
    ).toBeLessThan(4);
  });

  test('has the velocity that its positions imply, and no height beyond the fixes’, anywhere', () => {
    const step = fc.record({
      seconds: fc.integer({ min: 3, max: 200 }),
      turn: fc.integer({ min: -30, max: 30 }),
      climb: fc.integer({ min: -3, max: 5 }),
    });
    const start = fc.tuple(fc.constantFrom(0, 47, -75, 89), fc.constantFrom(8, 179.99, -180));
    fc.assert(
      fc.property(start, fc.array(step, { minLength: 2, maxLength: 8 }), ([lat, lon], steps) => {
        let heading = 90;
        const list = [{ ms: START_MS, lat, lon, alt: 6000 }];
        for (const { seconds, turn, climb } of steps) {
          const last = list.at(-1);
          heading += turn;
          const arcDeg = (50 * seconds) / METRES_PER_DEG;
          const lonDeg = last.lon + (arcDeg * Math.sin(heading * DEG)) / Math.cos(last.lat * DEG);
          list.push({
            ms: last.ms + 1000 * seconds,
            lat: last.lat + arcDeg * Math.cos(heading * DEG),
            lon: ((lonDeg + 540) % 360) - 180,
            alt: last.alt + climb * seconds,
          });
        }
        const { scenario } = fly(list, { datum: 'ellipsoid' });
        const { track } = flightOf({ ...scenario, receiver: { ...scenario.receiver, slotS: 0.1 } });
        const ecefAt = (k: number) => ecef(track.latRad[k], track.lonRad[k], track.heightM[k]);
        let worstMps = 0;
        for (let k = 1; k < track.latRad.length - 1; k += 7) {
          const [before, after] = [ecefAt(k - 1), ecefAt(k + 1)];
          const implied = nedAxes(track.latRad[k], track.lonRad[k]).map((axis) =>
            axis.reduce((sum, each, i) => sum + (each * (after[i] - before[i])) / 0.2, 0),
          );
          worstMps = Math.max(
            worstMps,
            distance(implied, [
              track.velocityNorthMps[k],
              track.velocityEastMps[k],
              track.velocityDownMps[k],
            ]),
          );
        }
        expect(worstMps).toBeLessThan(0.3);
        const altitudes = list.map(({ alt }) => alt);
        expect(Math.max(...track.heightM)).toBeLessThan(Math.max(...altitudes) + 1e-6);
        expect(Math.min(...track.heightM)).toBeGreaterThan(Math.min(...altitudes) - 1e-6);
      }),
      { seed: 6, numRuns: 30 },
    );
  });

  test('crosses a gap at longitude 180 by the great circle, not round the world', () => {
    const leg = (startS: number, lon: number) =>
      [0, 1, 2].map((i) => ({
        ms: START_MS + 1000 * (startS + 10 * i),
        lat: 50,
        lon: lon + 0.035 * i,
        alt: 11_000,
      }));
    const { path, notes } = fly([...leg(0, 169.93), ...leg(5720, -170)]);
    expect(Math.min(...path.lonDeg.map(Math.abs))).toBeGreaterThan(169.9);
    // At the vertex of the great circle, tan φ = tan 50° / cos 10°.
    expect(Math.max(...path.latDeg)).toBeCloseTo(
      Math.atan(Math.tan(50 * DEG) / Math.cos(10 * DEG)) / DEG,
      3,
    );
    expect(notes).toMatch(/1 gap of up to 95 min along the great circle/);
  });

  test('does not run past a stop and come back', () => {
    const stopping = fixes.map((fix, i) => ({
      ...fixes[Math.min(i, 30)],
      ms: fix.ms,
      lat: 47 + 1e-4 * Math.min(i, 30),
      lon: 8,
    }));
    expect(METRES_PER_DEG * (Math.max(...fly(stopping).path.latDeg) - 47.003)).toBeLessThan(1);
  });

  test('has ellipsoidal heights: the geoid is 17.16 m up at 0°, 0°, and 106 m down south of India', () => {
    const liftAt = (lat: number, lon: number, options = {}) =>
      fly(climb(3, { lat, lon }), options).scenario.path.heightM[0] - 503;
    expect(liftAt(0, 0)).toBeCloseTo(17.16, 1);
    expect(liftAt(4.7, 78.75)).toBeCloseTo(-106.5, -0.3);
    expect(liftAt(4.7, 78.75, { datum: 'ellipsoid' })).toBe(0);
  });
});

describe('cleaning corrects, and reports,', () => {
  const changed = (change: (fix: TestFix, i: number) => Partial<TestFix> | false) =>
    fixes.map((fix, i) => ({ ...fix, ...change(fix, i) }));

  test.each([
    ['far off', 5],
    ['within reach', 0.002],
  ])('a spike %s', (_, offDeg) => {
    const flown = fly(
      changed((fix, i) => i === 20 && { lat: fix.lat - offDeg, lon: fix.lon + offDeg }),
    );
    expect(flown.dropped(FixOutcome.spike)).toEqual([20]);
    expect(flown.notes).toMatch(/Dropped 1 of the 60 fixes as spikes/);
    expectSamePath(flown);
  });

  test('an outlier as the first fix, and one with a stray time', () => {
    const flown = fly([
      { ...fixes[0], ms: START_MS - 2000, lat: 12 },
      ...fixes,
      { ...fixes[9], ms: Date.UTC(1980, 0, 6) },
    ]);
    expect([flown.dropped(FixOutcome.spike), flown.dropped(FixOutcome.stray)]).toEqual([[0], [61]]);
    expectSamePath(flown);
  });

  test('stale and repeated fixes, and rows in any order', () => {
    const stale = changed((_, i) => i > 20 && i < 26 && { lat: fixes[20].lat, lon: fixes[20].lon });
    const flown = fly([...stale, fixes[40]].reverse());
    expect([
      flown.dropped(FixOutcome.stale).length,
      flown.dropped(FixOutcome.repeated).length,
    ]).toEqual([5, 1]);
    expect(flown.notes).toMatch(/Sorted.*repeating a time.*stale position/);
    expectSamePath(flown);
  });

  test.each([
    ['for a while', (i: number) => i >= 30 && i < 45],
    ['every second fix', (i: number) => i > 10 && i < 55 && i % 2 === 0],
    ['every third fix', (i: number) => i > 10 && i < 55 && i % 3 === 0],
  ])('a logger that jumps back to its home position %s', (_, isHome) => {
    for (const noiseDeg of [0, 2e-5]) {
      expectSamePath(
        fly(changed((_, i) => isHome(i) && { lat: 47 + noiseDeg * Math.sin(i), lon: 8, alt: 503 })),
      );
    }
  });

  test('a logger that jumps home for good, and stays longer than it flew', () => {
    const home = climb(100, { stepS: 2, startMs: START_MS + 120_000 }).map((fix, i) => ({
      ...fix,
      lat: 47 + 2e-5 * Math.sin(i),
      lon: 8,
    }));
    expectSamePath(fly([...fixes, ...home]));
  });

  test('two aircraft with nothing to tell them apart, and fixes that are no flight at all', () => {
    const flown = fly(fixes.flatMap((fix) => [fix, { ...fix, lat: fix.lat + 1 }]));
    expect(flown.notes).toMatch(/50 % of the fixes .* another aircraft; --column flight/);
    expectSamePath(flown);
    expect(() => fly(changed((_, i) => ({ lat: 80 * Math.sin(i * i) })))).toThrow(
      /its fixes jump about/,
    );
  });

  test('nothing of a parked aircraft, or of sharp but real turns', () => {
    const parked = fixes.map((fix, i) => ({
      ...fix,
      lat: 47 + 5e-5 * Math.max(0, i - 30),
      lon: 8,
      alt: 503,
    }));
    const zigzag = climb(20, { stepS: 30 }).map((fix, i) => ({ ...fix, lon: 8 + 0.02 * (i % 2) }));
    const waiting = climb(9).map((fix, i) => ({ ...climb(9)[Math.max(0, i - 2)], ms: fix.ms }));
    for (const list of [parked, zigzag, waiting]) {
      expect(fly(list).fates.every((fate) => fate === FixOutcome.kept)).toBe(true);
    }
  });

  test.each([
    ['a spike', 9000, /Replaced 1 altitude/],
    ['a 0 in the air', 0, /1 altitude of 0 to mean unknown/],
    ['a missing altitude', NaN, /Filled in the heights that 1/],
  ])('%s', (_, alt, note) => {
    const flown = fly(changed((_, i) => i === 20 && { alt }));
    expect(flown.notes).toMatch(note);
    expectSamePath(flown);
  });

  const takeOff = changed((_, i) => ({ alt: 503 + 6 * Math.max(0, i - 20) }));

  test('altitudes of 0 on the ground at a high airfield', () => {
    const flown = fly(takeOff.map((fix, i) => (i <= 20 ? { ...fix, alt: 0 } : fix)));
    expect(flown.notes).toMatch(/21 altitudes of 0 to mean on the ground, which was put at 503 m/);
    expectSamePath(flown, fly(takeOff));
  });

  test('altitudes of 0 that the aircraft had time to climb from', () => {
    const hop = climb(4, { stepS: 600 }).map((fix, i) => ({ ...fix, alt: i % 3 ? 3000 : 0 }));
    expect(fly(hop).path.altitudeM[0]).toBeCloseTo(0, 1);
  });

  test('heights above ground among heights above sea level, marked or not', () => {
    const mixed = takeOff.map((fix, i) => (i < 30 ? { ...fix, alt: fix.alt - 502 } : fix));
    const marked = kml(
      placemark(
        'A',
        `<gx:MultiTrack>${gxTrack(mixed.slice(0, 30), 'relativeToGround')}${gxTrack(mixed.slice(30))}</gx:MultiTrack>`,
      ),
    );
    for (const flown of [fly(mixed), fly(marked)]) {
      expect(flown.notes).toMatch(/mixes heights above ground.*502 m/);
      expectSamePath(flown, fly(takeOff));
    }
  });

  test('a flight that starts underground', () => {
    const startM = (list: TestFix[], options = {}) => fly(list, options).path.altitudeM[0];
    const lowered = (byM: number) => takeOff.map((fix) => ({ ...fix, alt: fix.alt - byM }));
    expect(startM(takeOff.with(0, { ...takeOff[0], alt: -300 }))).toBeCloseTo(503, 1);
    expect(startM(lowered(540), { datum: 'pressure' })).toBeCloseTo(0, 1);
    expect(startM(lowered(40), { groundM: 503 })).toBeCloseTo(503, 1);
    expect(startM(lowered(503), { datum: 'ground', groundM: 503 })).toBeCloseTo(503, 1);
    expect(startM(lowered(700), { datum: 'ellipsoid', groundM: 400 })).toBeCloseTo(400, 1);
    // Some airfields are below the sea.
    expect(fly(lowered(563)).notes).toMatch(/starts 60 m below sea level.*--ground/);
  });
});

describe('a run along a track', () => {
  const { scenario } = fly(fixes);
  const open = openRun(planRun(scenario, { sky: skyOf(yuma()) }).scenario);
  const text = (format) => exportRun(open, format).content as string;

  test('tracks all in view once a second, and a cheap receiver does worse', () => {
    const errorM = (receiver: string) => {
      const { run, analysis } = computeRun(
        planRun(scenario, { receiver, filters: ['least-squares'] }),
        () => {},
      );
      expect(run.timeS[1]).toBe(1);
      expect(run.receivers[0].observations.firstOfEpoch[1]).toBe(run.sky.geometry.satellites[0]);
      return analysis.solutions[0].measures.rssPositionErrorM;
    };
    const presentM = errorM('present-day');
    expect(presentM).toBeLessThan(8);
    expect(errorM('cheap')).toBeGreaterThan(1.5 * presentM);
  });

  test.each(['csv', 'geojson', 'kml', 'gpx', 'czml', 'nmea', 'html'])(
    'says in %s that the receiver is simulated',
    (format) => {
      expect(text(format)).toMatch(/receiver (along it )?is simulated|,receiver,.*\n.*,simulated,/);
    },
  );

  test('has UTC and GPS time in its CSV', () => {
    expect(readCsv(text('csv'))[10]).toMatchObject({
      time_utc: '2024-03-15T10:00:10.000Z',
      gps_week: '2305',
      gps_tow_s: '468028',
    });
  });

  test.each(['csv', 'kml', 'gpx', 'nmea', 'geojson'])(
    'is read back from %s at the same times and heights',
    (format) => {
      expect(fixesRead(text(format), { track: '1' })[10].ms).toBe(START_MS + 10_000);
      expect(
        largestDifference(
          fly(text(format), { track: '1' }).scenario.path.heightM,
          open.run.solutions[0].track.heightM,
        ),
      ).toBeLessThan(0.06);
    },
  );

  test('survives a run file, with its track and its sky', () => {
    const { run, analysis } = readRunFile(writeRunFile(open), 'a.pelorus');
    expect(run).toEqual(open.run);
    expect(analysis.remarks).toEqual(open.summary.remarks);
  });
});
