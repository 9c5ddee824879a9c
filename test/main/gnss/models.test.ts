import { expect, test } from 'vitest';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { CONSTELLATIONS } from '@shared/scenario/constellations';
import { satellitesInView } from '@shared/sky/sky';
import { ionosphericDelayM, troposphericDelayM } from '../../../src/main/gnss/atmosphere';
import { clockFitAt, fitClock } from '../../../src/main/gnss/clockFit';
import { satellitesOf, skyOf } from '../../../src/main/gnss/skyTable';
import { meanAtmosphere } from '../../../src/main/sim/trueAtmosphere';
import { DEG, expectWithin } from '../../support/maths';
import { study } from '../../support/scenarios';
import { C, WGS_72 } from '../../support/textbookGeodesy';

const atmosphere = meanAtmosphere(study());
const atHeight = (heightM: number) => new LevelFrame(WGS_72).place(0, 0, heightM);

test.each([5, 10, 45, 89])('the ionosphere at %i° follows Eq. 3.25 as printed', (elevationDeg) => {
  const [bottom, top] = [50e3, 500e3].map((height) => WGS_72.semiMajorAxisM + height);
  const r = (WGS_72.semiMajorAxisM + 11_300) * Math.cos(elevationDeg * DEG);
  const length = (bottom * top * Math.sin(Math.asin(r / bottom) - Math.asin(r / top))) / r;
  const delayM = ionosphericDelayM(atmosphere, atHeight(11_300), Math.sin(elevationDeg * DEG));
  expectWithin(delayM, (length / 450e3) * 40e-9 * C, 1e-9);
});

test('the troposphere is 1.67 m at the zenith and 13.57 m at 10°, and thins with height', () => {
  expectWithin(troposphericDelayM(atmosphere, atHeight(0), 1), 1.669, 0.001);
  expectWithin(troposphericDelayM(atmosphere, atHeight(0), Math.sin(10 * DEG)), 13.57, 0.01);
  expectWithin(troposphericDelayM(atmosphere, atHeight(7620), 1), 1.669 / Math.E, 0.001);
});

test('a clock fit is the least-squares line of its own epochs, and holds from its start', () => {
  const timeS = Float64Array.of(0, 10, 20, 30, 40);
  const biasM = Float64Array.of(99, 1, 4, 3, 7);
  const fits = [fitClock(timeS, biasM, [1, 2, 3]), fitClock(timeS, biasM, [4])];
  expectWithin(fits[0].driftMps, 0.1, 1e-12);
  expectWithin(fits[0].biasM, 5 / 3, 1e-12);
  expect(clockFitAt(fits, 39)).toBe(fits[0]);
  expect(clockFitAt(fits, 40)).toEqual({ startS: 40, biasM: 7, driftMps: 0 });
});

test('phase-2 is the sky of the study’s scenario', () => {
  expect(CONSTELLATIONS.get('phase-2')).toEqual(study().sky);
});

test('phase-3 has six to eleven satellites above 5°, as Kruczynski 2.5.1 says', () => {
  const scenario = { ...study('receiver.maskDeg=5'), sky: CONSTELLATIONS.get('phase-3') };
  const sky = skyOf(satellitesOf(scenario, 20_000), 5);
  const counts = new Set<number>();
  for (let t = 0; t < 20_000; t += 1700) {
    for (let lat = -90; lat <= 90; lat += 10) {
      for (let lon = 0; lon < 360; lon += 15) {
        counts.add(
          satellitesInView(sky, new LevelFrame(WGS_72).place(lat * DEG, lon * DEG, 0), t).length,
        );
      }
    }
  }
  expect([Math.min(...counts), Math.max(...counts)]).toEqual([6, 11]);
});
