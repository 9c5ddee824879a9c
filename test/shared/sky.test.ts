import * as fc from 'fast-check';
import { inverse, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { dilutionOfPrecision } from '@shared/sky/dilution';
import { satelliteMotion } from '@shared/sky/sky';
import { satellitesOf, skyOf } from '../../src/main/gnss/skyTable';
import { DEG, expectShare, expectWithin } from '../support/maths';
import { study } from '../support/scenarios';
import { distance, satelliteInertial, turnAboutZ, WGS_72 } from '../support/textbookGeodesy';

const onHorizon = (azimuthDeg: number) => ({ azimuthRad: azimuthDeg * DEG, elevationRad: 0 });

test('the table of orbits interpolates to 5 cm and 2 mm/s', () => {
  const satellites = satellitesOf(study(), 6685);
  const sky = skyOf(satellites, 10);
  satellites.forEach(({ trueOrbit }, index) => {
    const at = (t: number) =>
      turnAboutZ(satelliteInertial(trueOrbit, t), -WGS_72.rotationRadps * t);
    for (const t of [0, 31, 60, 2559, 6685]) {
      const { positionEcefM, velocityEcefMps } = satelliteMotion(sky, index, t);
      const velocity = at(t + 0.5).map((value, i) => value - at(t - 0.5)[i]);
      expect(distance(Object.values(positionEcefM), at(t))).toBeLessThan(0.05);
      expect(distance(Object.values(velocityEcefMps), velocity)).toBeLessThan(0.002);
    }
  });
});

test('four satellites round the horizon have the DOP of the closed form', () => {
  const dop = dilutionOfPrecision([0, 90, 180, 270].map(onHorizon));
  expectWithin(dop.northDop, Math.SQRT1_2, 1e-12);
  expectWithin(dop.eastDop, Math.SQRT1_2, 1e-12);
  expectWithin(dop.downDop, 1, 1e-12);
  expectWithin(dop.clockDop, 0.5, 1e-12);
  expectWithin(dop.gdop, 1.5, 1e-12);
});

test('DOP agrees with ml-matrix’s inverse, on any sky', () => {
  const direction = fc.record({
    azimuthRad: fc.integer({ min: 0, max: 359 }).map((deg) => deg * DEG),
    elevationRad: fc.integer({ min: 0, max: 89 }).map((deg) => deg * DEG),
  });
  const property = fc.property(fc.array(direction, { minLength: 4 }), (sky) => {
    const h = new Matrix(
      sky.map(({ azimuthRad: az, elevationRad: el }) => [
        Math.cos(el) * Math.cos(az),
        Math.cos(el) * Math.sin(az),
        Math.sin(el),
        1,
      ]),
    ).addRow([0, 0, 1, 0]);
    fc.pre(new SingularValueDecomposition(h).condition < 1e4);
    const expected = inverse(h.transpose().mmul(h)).diag().map(Math.sqrt);
    const { northDop, eastDop, downDop, clockDop } = dilutionOfPrecision(sky);
    [northDop, eastDop, downDop, clockDop].forEach((dop, i) => expectShare(dop, expected[i], 1e-6));
  });
  fc.assert(property, { seed: 1 });
});

test('DOP is NaN, never 0, where there is no fix', () => {
  for (const azimuths of [[], [0, 120], [0, 0, 180]]) {
    expect(Object.values(dilutionOfPrecision(azimuths.map(onHorizon)))).toEqual(Array(5).fill(NaN));
  }
});
