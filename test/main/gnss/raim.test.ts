import { expect, test } from 'vitest';
import { detectAndExclude } from '../../../src/main/gnss/raim';

/** The fit has one unknown, the mean, so that each result can be checked at sight. */
function meanOf(values: number[]) {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const degreesOfFreedom = values.length - 1;
  const rms = Math.hypot(...values.map((each) => each - mean)) / Math.sqrt(degreesOfFreedom || 1);
  return { mean, rms, degreesOfFreedom };
}

const TEST = { detectionRms: 5, exclusionRms: 5, maxExcluded: 2, minRemaining: 1 };
const raim = (values: number[], settings = {}) =>
  detectAndExclude(values, meanOf(values), meanOf, { ...TEST, ...settings });

test.each([
  [[9, 10, 11], []],
  [[9, 100, 10, 11], [100]],
  [
    [-50, 9, 10, 100, 11],
    [-50, 100],
  ],
])('of %j it excludes %j, and no more', (values, excluded) => {
  expect(raim(values)).toMatchObject({ excluded, fit: { mean: 10 } });
});

test('of several exclusions that pass, it takes the one that fits best', () => {
  expect(raim([0, 6, 7, 12], { detectionRms: 4 }).excluded).toEqual([0]);
});

test('it fails if it may not exclude enough', () => {
  expect(raim([-50, 9, 10, 100, 11], { maxExcluded: 1 })).toBeUndefined();
  expect(raim([-50, 9, 10, 100, 11], { minRemaining: 4 })).toBeUndefined();
});

test('measurements with no fit at all count as a detected fault', () => {
  expect(detectAndExclude([9, 100, 11], undefined, meanOf, TEST).excluded).toEqual([100]);
});

test('with no redundancy left, only a tie-breaker can name the fault', () => {
  expect(raim([10, 100])).toBeUndefined();
  expect(raim([10, 100], { tieBreaker: ({ mean }) => Math.abs(mean - 90) }).excluded).toEqual([10]);
});
