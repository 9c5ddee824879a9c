import { describe, expect, test } from 'vitest';
import { norm } from '@shared/geodesy/vector';
import { ephemerisAt } from '@shared/scenario/ephemerides';
import { readNavigation } from '../../../src/main/formats/rinex/navigation';
import { readSkyFile } from '../../../src/main/formats/skies/readSkyFile';
import { realOrbitsOf } from '../../../src/main/gnss/realOrbits';
import { ORBITS, rinex, ROOT_A, TOA_S, TOA_UTC, WEEK } from '../../support/skyFiles';

const HOUR_S = 3600;
const UNKNOWN = 0.9999e9;

/** Makes ephemerides of one satellite, which are told apart by their index. Times are counted from TOA_S. */
function fileOf(sets: object[], version: 2 | 3 | 4 = 3): string {
  const orbits = sets.map((set) => ({ ...ORBITS[0], ...set }));
  return rinex(version, orbits);
}

function chosen(sets: object[], atS: number, version?: 2 | 3 | 4): number {
  const { records } = readNavigation(fileOf(sets, version), 'nav');
  const ephemerides = records.map(({ ephemeris }) => ephemeris);
  expect(ephemerides).toHaveLength(sets.length);
  return ephemerides.indexOf(ephemerisAt(ephemerides, WEEK * 604_800 + TOA_S + atS));
}

const set = (toeS: number, sentS: number, more = {}) => ({
  toeS: TOA_S + toeS,
  sentS: sentS === UNKNOWN ? UNKNOWN : TOA_S + sentS,
  ...more,
});

describe('the choice of ephemeris', () => {
  test('is the nearest, within one upload', () => {
    const sets = [set(0, -7182), set(7200, 18)];
    expect([3500, 3700].map((atS) => chosen(sets, atS))).toEqual([0, 1]);
  });

  test.each([
    ['is 16 s earlier', set(0, -7182), set(-16, -600)],
    ['is earlier again', set(-16, -7182), set(-32, -600)],
    ['is the same', set(0, -7182), set(0, -600)],
    ['is farther from the epoch', set(0, -7182), set(7184, 300)],
    ['is earlier, with no times of transmission', set(0, UNKNOWN), set(-16, UNKNOWN)],
    ['is earlier, with toe less two hours for those times', set(0, -7200), set(-16, -7216)],
    ['is earlier, with one time counted in another week', set(0, -7182), set(-16, -605_400)],
  ])('is a new upload whose toe %s, in any order', (_, old, uploaded) => {
    expect([chosen([old, uploaded], 600), chosen([uploaded, old], 600)]).toEqual([1, 0]);
  });

  test('goes on to the next set of that upload', () => {
    expect(chosen([set(0, -7182), set(-16, -600), set(7200, 18)], 4000)).toBe(2);
  });

  test('is unhealthy just while the satellite says so', () => {
    const sets = [set(0, -7182), set(7200, 600, { health: 63 }), set(7184, 3000)];
    expect([300, 900, 3300].map((atS) => chosen(sets, atS))).toEqual([0, 1, 2]);
  });

  test('is the same for the sky of a simulation', () => {
    const text = fileOf([set(-16, -600, { rootA: ROOT_A + 1 }), set(0, -7182)]);
    const [orbit] = realOrbitsOf(readSkyFile(text, 'nav').sky, Date.parse(TOA_UTC), 600);
    expect(norm(orbit.near(600)(600))).toBeCloseTo((ROOT_A + 1) ** 2, 3);
  });
});

test.each([
  [4, 1, 4],
  [8, 1, 8],
  [26, 1, 26],
  [0, 1, 4],
  [UNKNOWN, 1, 4],
  // A 1 is the message's flag, whose hours depend on the IODC (IS-GPS-200, Table 20-XII).
  [1, 17, 6],
  [1, 240, 8],
  [1, 496, 14],
  [1, 1023, 26],
])('a fit interval written as %d, with IODC %i, is %i hours', (fit, iodc, hours) => {
  const edgeS = (hours * HOUR_S) / 2;
  for (const version of [2, 3, 4] as const) {
    const choices = [-edgeS - 60, -edgeS, edgeS, edgeS + 60].map((atS) =>
      chosen([{ fit, iodc }], atS, version),
    );
    expect(choices).toEqual([-1, 0, 0, -1]);
  }
});
