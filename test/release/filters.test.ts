/** A few seeds of the table in docs/filters.md. */
import { expect, test } from 'vitest';
import { scenarioCatalog } from '../../src/main/service/scenarios';
import { expectWithin, median, range } from '../support/maths';
import { summaries } from '../support/scenarios';

/** By filter, the median of each measure. */
function medians(name: string, seeds: number[]) {
  const trials = seeds.map((seed) => summaries(name, seed, ['case-21', 'imm', 'smoother']));
  for (const [, ...ours] of trials) {
    expect(ours.map((each) => each.divergedAtS)).toEqual([null, null]);
  }
  return [0, 1, 2].map(
    (i) => (measure: string) => median(trials.map((each) => each[i].measures[measure])),
  );
}

test('on the study’s flight both beat case 21 severalfold, and are honest', () => {
  const [best, filter, smoother] = medians('new-york-chicago', range(1, 11));
  expect(filter('rssPositionErrorM')).toBeLessThan(0.4 * best('rssPositionErrorM'));
  expect(smoother('rssPositionErrorM')).toBeLessThan(0.22 * best('rssPositionErrorM'));
  expect(filter('maxPositionErrorM')).toBeLessThan(0.3 * best('maxPositionErrorM'));
  expect(smoother('maxPositionErrorM')).toBeLessThan(0.12 * best('maxPositionErrorM'));
  expect(filter('rssVelocityErrorMps')).toBeLessThan(best('rssVelocityErrorMps'));
  for (const each of [filter, smoother]) expectWithin(each('positionErrorOverSigma'), 0.95, 0.35);
});

test.each(scenarioCatalog().slice(1, -1))('on $name, imm keeps up with case 21', ({ name }) => {
  const [best, filter, smoother] = medians(name, range(1, 3));
  expect(filter('rssPositionErrorM')).toBeLessThan(1.1 * best('rssPositionErrorM'));
  for (const each of [filter, smoother]) expectWithin(each('positionErrorOverSigma'), 1, 0.6);
});
