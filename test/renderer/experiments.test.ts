import { expect, test } from 'vitest';
import { ticksOf, widened } from '../../src/renderer/graph/graph';
import { histogramOf, rankTrials } from '../../src/renderer/experiments/montecarlo/ranking';
import { gridOf } from '../../src/renderer/experiments/sweep/sweepPlot';

test('trials that diverged are listed apart, and are missing from the bars', () => {
  const trials = {
    rssPositionErrorM: Float64Array.of(30, 5, 10, 7, 20),
    divergedAtS: Float64Array.of(NaN, 900, NaN, 400, NaN),
  };
  const ranking = rankTrials({ trials }, 'rssPositionErrorM', 11);
  expect(ranking.ranked.map(({ seed }) => seed)).toEqual([13, 15, 11]);
  expect(ranking.diverged.map(({ seed }) => seed)).toEqual([14, 12]);
  expect(histogramOf(ranking, false)).toEqual([
    { from: 10, to: 20, height: 20 },
    { from: 20, to: 30, height: 40 },
  ]);
});

test('a logarithmic axis thins its ticks to fit, and no range is empty', () => {
  expect(ticksOf([0.9, 25], 10, true)).toEqual([1, 2, 5, 10, 20]);
  expect(ticksOf([1e-12, 1e-6], 3, true)).toEqual([1e-12, 1e-10, 1e-8, 1e-6]);
  expect([widened([0, 0], 0.1), widened([4, 4], 0.1, true)]).toEqual([
    [-1, 1],
    [2, 8],
  ]);
});

test('a sweep’s numbers are put in order, with its words after them', () => {
  const values = ['never', 60, 5];
  const solutions = values.map((rectify) => ({ base: 'adr', parameters: { rectify } }));
  const grid = gridOf({ axes: [{ name: 'rectify', values }], solutions }, 'adr', () => 's');
  expect(grid.columns).toMatchObject({ label: 'rectify, s', values: [5, 60, 'never'] });
  expect(grid.points).toEqual([solutions.toReversed()]);
});
