import { expect, test } from 'vitest';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { wrapAngle } from '@shared/numbers';
import {
  latRadAt,
  MERCATOR,
  worldY,
  projectionFor,
  projectTrack,
  NORTH_POLAR,
  SOUTH_POLAR,
} from '../../src/renderer/map/projection';
import { spansInSight, Viewport } from '../../src/renderer/map/viewport';
import { DEG, expectShare, expectWithin, largestDifference } from '../support/maths';

const alongEquator = (...lonsDeg: number[]) => ({
  latRad: new Float64Array(lonsDeg.length),
  lonRad: Float64Array.from(lonsDeg, (lonDeg) => lonDeg * DEG),
});

test('Mercator has its edge at 85.05°, and is finite at the pole', () => {
  expectWithin(worldY(85.0511288 * DEG), 0, 1e-8);
  expectWithin(latRadAt(worldY(-41 * DEG)), -41 * DEG, 1e-14);
  expect(Number.isFinite(worldY(90 * DEG))).toBe(true);
});

test('a track crosses longitude 180 without a jump, and an estimate stays beside it', () => {
  const truth = projectTrack(MERCATOR, alongEquator(179.9, -179, -170));
  const estimate = projectTrack(MERCATOR, alongEquator(-179.9, -179, -170), truth);
  const degrees = (x: Float64Array) => x.map((each) => 360 * each - 180);
  expect(largestDifference(degrees(truth.x), [179.9, 181, 190])).toBeLessThan(1e-9);
  expect(largestDifference(degrees(estimate.x), [180.1, 181, 190])).toBeLessThan(1e-9);
});

test('an estimate at another rate stays beside the point of the path that is of its time', () => {
  const path = projectTrack(MERCATOR, alongEquator(0, 100, -160, -60, 40));
  const { x } = projectTrack(MERCATOR, alongEquator(1, -159, 41), path, (row) => 2 * row);
  expect(
    largestDifference(
      x.map((each) => 360 * each - 180),
      [1, 201, 401],
    ),
  ).toBeLessThan(1e-9);
});

test('the map is polar for a track that comes near one pole', () => {
  const chosen = (...latsDeg: number[]) =>
    projectionFor({
      latRad: Float64Array.from(latsDeg, (latDeg) => latDeg * DEG),
      lonRad: new Float64Array(latsDeg.length),
    });
  expect(chosen(40, 79)).toBe(MERCATOR);
  expect(chosen(40, 90)).toBe(NORTH_POLAR);
  expect(chosen(-81)).toBe(SOUTH_POLAR);
  expect(chosen(85, -85)).toBe(MERCATOR);
});

test.each([
  [41, -75, MERCATOR],
  [89.997, 105, NORTH_POLAR],
  [60, -165, NORTH_POLAR],
  [-89.997, -70, SOUTH_POLAR],
  [-70, 179, SOUTH_POLAR],
])(
  'at %d°, %d° a step on the ground has its length and bearing on the map',
  (latDeg, lonDeg, projection) => {
    const sphere = { semiMajorAxisM: 6_378_137, inverseFlattening: 1e12, rotationRadps: 0 };
    const { x, y } = projection.pointAt(latDeg * DEG, lonDeg * DEG);
    expectWithin(projection.latLonAt(x, y).latRad, latDeg * DEG, 1e-12);
    expectWithin(projection.latLonAt(x, y).lonRad, lonDeg * DEG, 1e-9);

    const frame = new LevelFrame(sphere).place(latDeg * DEG, lonDeg * DEG, 0);
    frame.move(30, 40, 0);
    const moved = projection.pointAt(frame.latRad, frame.lonRad);
    expectShare(Math.hypot(moved.x - x, moved.y - y), 50 * projection.unitsPerMetreAt(x, y), 1e-4);
    const bearingRad = Math.atan2(moved.x - x, y - moved.y) - projection.northRadAt(x, y);
    expectWithin(wrapAngle(bearingRad), Math.atan2(40, 30), 1e-4);
  },
);

test('tracing skips what is out of sight, keeps what crosses the view, and lifts the pen at a gap', () => {
  const drawn: string[] = [];
  const path = {
    moveTo: (x: number) => drawn.push(`M${x}`),
    lineTo: (x: number) => drawn.push(`L${x}`),
  };
  const x = Float64Array.of(NaN, -90, -80, -70, 150, 160, 50, 50.25, 60, NaN, 70, 80);
  new Viewport(MERCATOR, 1, 0, 0, 100, 100).trace(path, { x, y: x.map(() => 50) });
  expect(drawn.join(' ')).toBe('M-90 L-70 L150 L160 L50 L60 M70 L80');
});

test('tracing lifts the pen at a gap in time, and keeps the points on both sides of it', () => {
  const drawn: string[] = [];
  const path = {
    moveTo: (x: number) => drawn.push(`M${x}`),
    lineTo: (x: number) => drawn.push(`L${x}`),
  };
  const x = Float64Array.of(10, 20, 20.25, 70, 80);
  const line = { x, y: x.map(() => 50), isAfterGap: Uint8Array.of(0, 0, 0, 1, 0) };
  new Viewport(MERCATOR, 1, 0, 0, 100, 100).trace(path, line);
  expect(drawn.join(' ')).toBe('M10 L20 L20.25 M70 L80');
});

test('of a long line, only the parts near the view are walked', () => {
  // Out to x = 50,000 and back, with a gap in the view.
  const x = Float64Array.from({ length: 100_001 }, (_, i) => 50_000 - Math.abs(i - 50_000));
  x[1050] = NaN;
  const view = new Viewport(MERCATOR, 1, 1030, 0, 100, 100);
  expect(spansInSight(view, { x, y: x.map(() => 50) }, 8)).toEqual([
    { first: 768, last: 1280 },
    { first: 98_816, last: 99_072 },
  ]);
});

test('a segment that crosses the view is in sight, though neither of its ends is', () => {
  const x = Float64Array.from({ length: 1000 }, (_, i) => (i < 256 ? -500 : 500));
  const view = new Viewport(MERCATOR, 1, 0, 0, 100, 100);
  expect(spansInSight(view, { x, y: x.map(() => 50) }, 8)).toEqual([{ first: 0, last: 256 }]);
});
