import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { errorEllipse } from '@shared/geodesy/errorEllipse';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { vector } from '@shared/geodesy/vector';
import { RandomStream } from '../../src/main/sim/random';
import { DEG, expectWithin, integrate } from '../support/maths';
import { distance, ecef, radii, WGS_72 } from '../support/textbookGeodesy';

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const placeOf = (frame: LevelFrame) => Object.values(frame.positionEcefM);

describe('a level frame', () => {
  test('is where the textbook formula puts it, and gives back its coordinates', () => {
    const property = fc.property(
      between(-90, 90),
      between(-179.9, 179.9),
      between(-500, 3e4),
      (lat, lon, h) => {
        const frame = new LevelFrame(WGS_72).place(lat * DEG, lon * DEG, h);
        expect(distance(placeOf(frame), ecef(lat * DEG, lon * DEG, h))).toBeLessThan(1e-7);
        expectWithin(frame.latRad, lat * DEG, 1e-14);
        expectWithin(frame.lonRad, lon * DEG, 1e-14);
        expectWithin(frame.wanderRad, 0, 1e-14);
      },
    );
    fc.assert(property, { seed: 1 });
  });

  test('moves a small step along its own axes, at any latitude and any twist', () => {
    const step = between(-1, 1);
    const property = fc.property(
      between(-90, 90),
      between(-4, 4),
      step,
      step,
      step,
      (lat, twist, x, y, z) => {
        const frame = new LevelFrame(WGS_72).place(lat * DEG, 1, 9000);
        frame.twist(Math.cos(twist), Math.sin(twist));
        const offset = Object.values(frame.toEcef(vector(), vector(x, y, z)));
        const expected = placeOf(frame).map((value, i) => value + offset[i]);
        frame.move(x, y, z);
        expect(distance(placeOf(frame), expected)).toBeLessThan(1e-6);
      },
    );
    fc.assert(property, { seed: 2 });
  });

  test('goes over the pole and down the other side, by the length of the meridian arc', () => {
    const arcM = 2 * integrate((lat) => radii(lat).meridian + 1000, 80 * DEG, 90 * DEG);
    const frame = new LevelFrame(WGS_72).place(80 * DEG, 30 * DEG, 1000);
    for (let i = 0; i < 10_000; i++) frame.move(arcM / 10_000, 0, 0);
    expect(distance(placeOf(frame), ecef(80 * DEG, -150 * DEG, 1000))).toBeLessThan(0.01);
    expectWithin(Math.abs(frame.wanderRad), Math.PI, 1e-9);
  });

  test('keeps Clairaut’s constant, as a geodesic does', () => {
    const frame = new LevelFrame(WGS_72).place(40 * DEG, 170 * DEG, 0);
    frame.twist(Math.cos(1), Math.sin(1));
    const clairaut = () => Math.hypot(...placeOf(frame).slice(0, 2)) * Math.sin(frame.wanderRad);
    const atStart = clairaut();
    for (let i = 0; i < 20_000; i++) frame.move(300, 0, 0);
    expectWithin(clairaut() / atStart, 1, 1e-6);
  });
});

describe('an error ellipse', () => {
  test('has semi-axes of 2.448 σ', () => {
    const ellipse = errorEllipse({ northNorth: 1, northEast: 0, eastEast: 100 });
    expectWithin(ellipse.semiMajorM, 24.477, 1e-3);
    expectWithin(ellipse.semiMinorM, 2.4477, 1e-4);
    expectWithin(ellipse.bearingRad, 90 * DEG, 1e-12);
  });

  test('holds 95 % of correlated errors', () => {
    const { semiMajorM, semiMinorM, bearingRad } = errorEllipse({
      northNorth: 25,
      northEast: -15,
      eastEast: 10,
    });
    const random = new RandomStream(1, 'ellipse');
    let inside = 0;
    for (let i = 0; i < 100_000; i++) {
      const common = random.normal();
      const [north, east] = [5 * common, -3 * common + random.normal()];
      const along = north * Math.cos(bearingRad) + east * Math.sin(bearingRad);
      const across = east * Math.cos(bearingRad) - north * Math.sin(bearingRad);
      if (Math.hypot(along / semiMajorM, across / semiMinorM) <= 1) inside++;
    }
    expectWithin(inside / 100_000, 0.95, 0.003);
  });
});
