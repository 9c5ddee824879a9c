import { expect, test } from 'vitest';
import { histogramOf, rankTrials } from '../../src/renderer/experiments/montecarlo/ranking';
import { gridOf, pointOfSeries, sweepPlot } from '../../src/renderer/experiments/sweep/sweepPlot';

test('trials that diverged are listed apart, and are missing from the bars', () => {
  const trials = {
    rssPositionErrorM: Float64Array.of(30, 5, 10, 7, 20),
    divergedAtS: Float64Array.of(NaN, 900, NaN, 400, NaN),
  };
  const ranking = rankTrials({ trials }, 'rssPositionErrorM', 11);
  expect(ranking.ranked.map(({ seed }) => seed)).toEqual([13, 15, 11]);
  expect(ranking.diverged.map(({ seed }) => seed)).toEqual([14, 12]);
  expect(histogramOf(ranking, false)).toEqual({
    x: Float64Array.of(10, 20, 30),
    values: Float64Array.of(20, 40, 0),
  });
});

test('a sweep’s numbers are put in order, with its words after them', () => {
  const values = ['never', 60, 5];
  const solutions = values.map((rectify) => ({ base: 'adr', parameters: { rectify } }));
  const grid = gridOf({ axes: [{ name: 'rectify', values }], solutions }, 'adr', () => 's');
  expect(grid.columns).toMatchObject({ label: 'rectify, s', values: [5, 60, 'never'] });
  expect(grid.points).toEqual([solutions.toReversed()]);
});

test('each curve and each cross of a sweep leads back to its own point', () => {
  const pointOf = (base: string, qa: number, median: number | null, diverged: number) => {
    const measures = { rssPositionErrorM: { p10: median, median, p90: median } };
    return { base, parameters: { qa }, measures, diverged };
  };
  const solutions = [
    ...[pointOf('a', 1, 10, 0), pointOf('a', 2, 20, 1)],
    ...[pointOf('b', 1, 30, 0), pointOf('b', 2, null, 5)],
  ];
  const grid = gridOf({ axes: [{ name: 'qa', values: [1, 2] }], solutions }, 'a', () => '');
  const plot = sweepPlot(grid, 'rssPositionErrorM', 5);
  const ofStyle = (wanted: string) => plot.series.filter(({ style }) => style === wanted);
  expect(ofStyle('crosses').map(({ values }) => [...values])).toEqual([
    [NaN, 20],
    [NaN, Infinity],
  ]);
  for (const style of ['marked', 'crosses']) {
    const points = ofStyle(style).map((series) => pointOfSeries(grid, plot, { series, row: 1 }));
    expect(points).toEqual([solutions[1], solutions[3]]);
  }
});
