import { inverse, Matrix } from 'ml-matrix';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { satelliteOfRow } from '@shared/run/receiver';
import { CONSTELLATIONS } from '@shared/scenario/constellations';
import { skyDateUtc, staleSkyWarning } from '@shared/scenario/skyFacts';
import { planRequestSchema } from '@shared/sky/planning';
import { gpsSecondsAt, utcMsAt, weekAndSeconds } from '@shared/time/gpsTime';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { planSky } from '../../../src/main/analysis/planSky';
import { readSkyFile } from '../../../src/main/formats/skies/readSkyFile';
import { planRun } from '../../../src/main/service/runPlan';
import { simulate } from '../../../src/main/sim/simulate';
import { DEG } from '../../support/maths';
import { PERFECT, route, study } from '../../support/scenarios';
import { positionsAt, skyOf } from '../../support/skies';
import {
  OMM_FORMS,
  ORBITS,
  rinex,
  ROOT_A,
  sem,
  TLE,
  TOA_S,
  TOA_UTC,
  yuma,
} from '../../support/skyFiles';
import { C, distance, ecef, turnAboutZ } from '../../support/textbookGeodesy';
import { iso, read } from '../../support/trackFiles';

const TOA_MS = Date.parse(TOA_UTC);
const EARTH_RATE = 7.2921151467e-5;
const ERA_MS = 1024 * 604_800_000;
const shortRoute = route([40, -74], [40.1, -74]);

/** This uses fixed-point iteration and rotation matrices, so that it is independent of the product. */
function keplerEcef({ e, inclination, node, perigee, anomaly }, elapsedS: number): number[] {
  const a = ROOT_A ** 2;
  const mean = Math.PI * anomaly + Math.sqrt(3.986005e14 / a ** 3) * elapsedS;
  let eccentric = mean;
  for (let i = 0; i < 30; i++) eccentric = mean + e * Math.sin(eccentric);
  const inPlane = [
    a * (Math.cos(eccentric) - e),
    a * Math.sqrt(1 - e * e) * Math.sin(eccentric),
    0,
  ];
  const [x, y] = turnAboutZ(inPlane, Math.PI * perigee);
  const tilted = [x, y * Math.cos(Math.PI * inclination), y * Math.sin(Math.PI * inclination)];
  return turnAboutZ(tilted, Math.PI * (node - 2.5e-9 * elapsedS) - EARTH_RATE * (TOA_S + elapsedS));
}

test.each([
  ['1980-01-06T00:00:00Z', 0, 0],
  ['1999-08-21T23:59:47Z', 1024, 0],
  ['2016-12-31T23:59:59Z', 1930, 16],
  ['2017-01-01T00:00:00Z', 1930, 18],
  ['2019-04-06T23:59:42Z', 2048, 0],
])('%s is week %i, second %i, with the leap seconds', (utc, week, secondsOfWeek) => {
  const gpsS = gpsSecondsAt(Date.parse(utc));
  expect(weekAndSeconds(gpsS)).toEqual({ week, secondsOfWeek });
  expect(iso(utcMsAt(gpsS))).toBe(utc);
});

// Leaving out the 18 leap seconds would move each satellite by 50 km.
test.each(
  Object.entries({
    YUMA: yuma(),
    SEM: sem(),
    'RINEX 2': rinex(2),
    'RINEX 3': rinex(3),
    'RINEX 4': rinex(4),
  }),
)(
  '%s gives Kepler’s orbits in GPS time, across the end of week 2047, without the unhealthy G03',
  (_, text) => {
    expect(read(text)).toMatchObject({
      satellites: { length: 24 },
      unhealthy: ['G03'],
      warnings: [],
    });
    for (const elapsedS of [0, -5000, 40_000]) {
      const positions = [...positionsAt(text, iso(TOA_MS + 1000 * elapsedS)).values()];
      const expected = ORBITS.filter(({ health }) => health === 0).map((orbit) =>
        keplerEcef(orbit, elapsedS),
      );
      expect(positions).toHaveLength(23);
      expect(Math.max(...positions.map((each, i) => distance(each, expected[i])))).toBeLessThan(
        0.01,
      );
    }
  },
);

describe('an almanac’s ten-bit week', () => {
  const readIn = (year: number) => vi.setSystemTime(Date.UTC(year, 0));
  afterEach(() => vi.useRealTimers());

  test.each(['1999-08-21T15:59:47Z', '2038-11-20T15:59:42Z'])(
    'resolves to a flight of %s, not 1024 weeks off',
    (utc) => {
      readIn(2040);
      expect(distance(positionsAt(yuma(), utc).get('G02'), keplerEcef(ORBITS[1], 0))).toBeLessThan(
        0.01,
      );
      expect(staleSkyWarning(skyOf(yuma()), Date.parse(utc))).toBeUndefined();
    },
  );

  test.each([
    ['YUMA', yuma()],
    ['SEM', sem()],
  ])('of %s is never later than the day on which it is read', (_, text) => {
    readIn(2031);
    const flightMs = Date.UTC(2031, 0);
    expect(staleSkyWarning(skyOf(text), flightMs)).toMatch(/dated 2019-04-06, 4287 days/);
    const position = positionsAt(text, '2031-01-01T00:00:00Z').get('G02');
    expect(distance(position, keplerEcef(ORBITS[1], (flightMs - TOA_MS) / 1000))).toBeLessThan(10);
  });

  test('is the latest that has come, for a flight with no date', () => {
    expect(skyDateUtc(skyOf(yuma()), Date.UTC(2037, 0))).toBe(TOA_UTC);
    expect(skyDateUtc(skyOf(yuma()), Date.UTC(2018, 0))).toBe('1999-08-21T15:59:47Z');
  });

  test('is left alone where the file gives the whole week', () => {
    expect(staleSkyWarning(skyOf(yuma(2047)), TOA_MS + ERA_MS)).toMatch(
      /dated 2019-04-06, 7168 days .* GPS week rollover/,
    );
  });
});

const WHOLE_SKY = Array.from({ length: 31 }, (_, i) => ({ ...ORBITS[i % 24], prn: i + 1 }));

test('a sky that lacks much of the constellation, at all or on that day, draws a warning', () => {
  const warning = (text: string) => staleSkyWarning(skyOf(text), TOA_MS);
  expect(warning(rinex(3, WHOLE_SKY.slice(0, 20)))).toMatch(
    /has 19 healthy GPS satellites, of about 31/,
  );
  expect(warning(TLE)).toMatch(/has 1 healthy GPS satellite, of/);
  const partlyOld = WHOLE_SKY.map((orbit, i) => (i > 20 ? { ...orbit, toeS: 400_000 } : orbit));
  expect(warning(rinex(3, partlyOld))).toMatch(/no ephemeris within a day .* for 9 of its 29/);
});

test('an OMM’s dates may be a spreadsheet’s, in an order that is proved, given, or assumed with a warning', () => {
  const read = (date: string, order?: 'mdy') => {
    const text = OMM_FORMS.CSV.replace('2019-04-06T12:00:00.000000', `${date} 12:00:07.5`);
    const { sky, warnings } = readSkyFile(text, 'omm.csv', order);
    return [sky.satellites[0].epochUtc.slice(0, 21), warnings.join()];
  };
  expect(read('31/03/2019')).toEqual(['2019-03-31T12:00:07.5', '']);
  expect(read('3/31/2019')).toEqual(['2019-03-31T12:00:07.5', '']);
  expect(read('04/06/2019', 'mdy')).toEqual(['2019-04-06T12:00:07.5', '']);
  expect(read('04.06.2019')).toEqual([
    '2019-06-04T12:00:07.5',
    expect.stringContaining('--date-order mdy'),
  ]);
});

test.each([
  ['almanac', yuma(), 20, 40],
  ['element set', TLE.replace('GPS TEST-1  (PRN 07)', 'TEST-1'), 20, 40],
  ['navigation file', rinex(3, WHOLE_SKY), 0.1, 2],
])('an %s far from the flight’s date draws a warning', (_, text, nearDays, farDays) => {
  const warning = (days: number) => staleSkyWarning(skyOf(text), TOA_MS + 86_400_000 * days);
  expect([warning(nearDays), warning(-nearDays)]).toEqual([undefined, undefined]);
  expect(warning(farDays)).toMatch(/dated 2019-04-06/);
});

test('an element set is near its two-body orbit, and the same in every form of OMM', () => {
  const position = positionsAt(TLE, '2019-04-06T12:00:00Z').get('G07');
  // The sidereal angle at that noon is 14.46°, and the argument of latitude 90.497°.
  const radiusM = 26_561_000 * (1 - 0.005 * Math.cos(60.25 * DEG));
  const [x, y] = turnAboutZ([radiusM, 0, 0], 90.497 * DEG);
  const expected = turnAboutZ(
    [x, y * Math.cos(55 * DEG), y * Math.sin(55 * DEG)],
    (120 - 14.46) * DEG,
  );
  expect(distance(position, expected)).toBeLessThan(30_000);
  for (const text of Object.values(OMM_FORMS)) {
    expect(distance(positionsAt(text, '2019-04-06T12:00:00Z').get('G07'), position)).toBeLessThan(
      0.01,
    );
  }
  expect(read(TLE.replace('120.0000', '121.0000')).warnings.join()).toMatch(/wrong checksum/);
});

test('pseudoranges under an almanac obey the light-time equation, and rates are their derivative', () => {
  const options = { sky: skyOf(yuma()), receiver: 'present-day', startUtc: TOA_UTC };
  const assignments = [...PERFECT, 'receiver.channels=all', 'broadcast.rangeErrorM=0', shortRoute];
  const { receivers, timeS, truth } = simulate(
    planRun(study(), { ...options, assignments }).scenario,
  );
  const [rover] = receivers;
  const { firstOfEpoch, pseudorangeM, pseudorangeRateMps } = rover.observations;
  const { latRad, lonRad, heightM } = truth.track;
  const epoch = 20;
  const [first, end] = [firstOfEpoch[epoch], firstOfEpoch[epoch + 1]];
  expect(end - first).toBeGreaterThanOrEqual(5);
  for (let row = first; row < end; row++) {
    const orbit = ORBITS[Number(satelliteOfRow(rover, row).slice(1)) - 1];
    const rangeAt = (k: number) => {
      let rangeM = 0;
      for (let pass = 0; pass < 4; pass++) {
        const sent = turnAboutZ(
          keplerEcef(orbit, timeS[k] - rangeM / C),
          (-EARTH_RATE * rangeM) / C,
        );
        rangeM = distance(sent, ecef(latRad[k], lonRad[k], heightM[k]));
      }
      return rangeM;
    };
    expect(pseudorangeM[row]).toBeCloseTo(rangeAt(epoch), 1);
    expect(pseudorangeRateMps[row]).toBeCloseTo(
      (rangeAt(epoch + 1) - rangeAt(epoch - 1)) / 2.5,
      1.7,
    );
  }
});

describe('a plan', () => {
  const plan = (request: object) =>
    planSky(
      planRequestSchema.parse({ sky: 'gps-24', startUtc: '2024-05-01T00:00:00Z', ...request }),
    );
  const place = { latDeg: 40, lonDeg: -74, heightM: 10_000 };
  const today = plan({ place });

  test('has the DOP of its own azimuths and elevations', () => {
    const rows = today.satellites
      .filter(({ elevationDeg }) => elevationDeg >= 10)
      .map(({ azimuthDeg, elevationDeg }) => [
        ...turnAboutZ(
          [Math.cos(elevationDeg * DEG), 0, Math.sin(elevationDeg * DEG)],
          azimuthDeg * DEG,
        ),
        1,
      ]);
    const [north, east, up, clock] = inverse(new Matrix(rows).transpose().mmul(rows)).diag();
    expect(today.satellites).toHaveLength(24);
    expect(today.gdop).toBeCloseTo(Math.sqrt(north + east + up + clock), 9);
    expect(today.hdop).toBeCloseTo(Math.sqrt(north + east), 9);
  });

  test('finds that gps-24 always has a fix, and gives the day’s best and worst', () => {
    expect(Math.min(...today.day.inView)).toBeGreaterThanOrEqual(4);
    expect([today.best.gdop, today.worst.gdop]).toEqual([
      Math.min(...today.day.gdop),
      Math.max(...today.day.gdop),
    ]);
    expect(plan({ place, startUtc: today.worst.time }).gdop).toBeCloseTo(today.worst.gdop, 5);
  });

  test('ranks no fix below any DOP', () => {
    const { best, worst } = plan({ place, sky: 'phase-2' });
    expect([best.noFixShare, worst.noFixShare, worst.gdop]).toEqual([0, 1, NaN]);
  });

  test('has no best time if no time has a fix', () => {
    const { best, worst } = plan({ place, maskDeg: 70 });
    expect([best.time, worst.time, best.gdop]).toEqual([null, null, NaN]);
  });

  test('for a route predicts the run that leaves at that time', () => {
    const scenario = study(route([40, -74], [41, -74]));
    const satellitesOut = ['G05'];
    const { worst } = plan({ route: scenario, hasAltimeter: true, satellitesOut });
    const input = planRun(scenario, {
      sky: CONSTELLATIONS.get('gps-24'),
      startUtc: worst.time,
      satellitesOut,
      filters: ['case-1'],
    });
    const { sky } = computeRun(input, () => {}).run;
    expect(Math.max(...sky.geometry.gdop) / worst.gdop).toBeCloseTo(1, 1);
    expect(sky.satellites.map(({ id }) => id)).not.toContain('G05');
  });
});
