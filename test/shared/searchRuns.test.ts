import { expect, test } from 'vitest';
import { searchRuns } from '@shared/view/searchRuns';

const RUNS = [
  { id: 1, seed: 70, name: 'Run 27 of the day' },
  { id: 2, seed: 1, name: 'Zürich' },
  { id: 7, seed: 2, name: 'Rerun 2 with seed 17' },
  { id: 12, seed: 7, name: 'Zürich' },
  { id: 13, seed: null, name: 'Station', notes: 'Compare with run 12.' },
].map((run) => ({
  scenario: 'study',
  notes: '',
  tags: [],
  bookmarks: [],
  solutions: [{ filter: 'case-21' }],
  ...run,
}));

test.each([
  ['seed 7', [12]],
  ['Seed=7', [12]],
  ['Run 2', [2]],
  ['run #7', [7]],
  ['run 12', [12, 13]],
  ['Run 12 · seed 7', [12]],
  ['zurich seed 1', [2]],
  ['seed 7 station', []],
  ['run 27', [1]],
  ['day run', [1]],
  ['rinex', [13]],
])('"%s" finds %j', (query, ids) => {
  expect(searchRuns(RUNS, query).map(({ id }) => id)).toEqual(ids);
});
