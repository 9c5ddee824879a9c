import { expect, test } from 'vitest';
import { latRadAt, projectTrack, worldY } from '../../src/renderer/map/mercator';
import { Viewport } from '../../src/renderer/map/viewport';
import { DEG, expectWithin, largestDifference } from '../support/maths';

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
  const truth = projectTrack(alongEquator(179.9, -179, -170));
  const estimate = projectTrack(alongEquator(-179.9, -179, -170), truth);
  const degrees = (x: Float64Array) => x.map((each) => 360 * each - 180);
  expect(largestDifference(degrees(truth.x), [179.9, 181, 190])).toBeLessThan(1e-9);
  expect(largestDifference(degrees(estimate.x), [180.1, 181, 190])).toBeLessThan(1e-9);
});

test('tracing skips what is out of sight, keeps what crosses the view, and lifts the pen at a gap', () => {
  const drawn: string[] = [];
  const path = {
    moveTo: (x: number) => drawn.push(`M${x}`),
    lineTo: (x: number) => drawn.push(`L${x}`),
  };
  const x = Float64Array.of(NaN, -90, -80, -70, 150, 160, 50, 50.25, 60, NaN, 70, 80);
  new Viewport(1, 0, 0, 100, 100).trace(path, { x, y: x.map(() => 50) });
  expect(drawn.join(' ')).toBe('M-90 L-70 L150 L160 L50 L60 M70 L80');
});
