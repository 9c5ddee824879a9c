import { expect, test } from 'vitest';
import { Replay } from '../../src/renderer/state/replay';
import { bareRun, importedSolution, opened, shortRun } from '../support/runs';

const flown = shortRun();
const [filtered] = flown.solutions;
const [first, second] = ['first', 'second'].map((name) => importedSolution(flown, name));

function runWith(id: number, solutions) {
  const { summary, run } = opened({ ...flown, solutions });
  return { summary: { ...summary, id }, run };
}

function startingLater(byS: number) {
  const startUtc = new Date(Date.parse(flown.startUtc) + 1000 * byS).toISOString();
  return { startUtc, startGpsS: flown.startGpsS + byS };
}

test.each([
  ['by UTC if the two overlap', startingLater(15), 25],
  ['by UTC if the other started earlier', startingLater(-15), 55],
  ['by elapsed time on another day', startingLater(86_400), 40],
  ['by elapsed time if one has no date', { ...startingLater(15), startUtc: undefined }, 40],
  ['unless it has ended by then', { startUtc: undefined, timeS: flown.timeS.slice(0, 9) }, 0],
])('another run opens at the same moment, %s', (_, changes, expectedS) => {
  const before = Replay.of(runWith(1, [filtered]), null);
  before.playhead.seek(40);
  const { summary, run } = runWith(2, [filtered]);
  const { timeS, epoch } = Replay.of({ summary, run: { ...run, ...changes } }, before).playhead;
  expect(timeS[epoch]).toBe(expectedS);
});

test('a hidden solution stays hidden when it is renamed, but not once it was removed', () => {
  const { parts } = Replay.of(runWith(1, [filtered, first, second]), null);
  const replay = new Replay({ ...parts, hidden: ['1/first', '1/second'] });
  const changed = replay.withNewer(runWith(1, [filtered, { ...second, name: 'mine' }]));
  expect(changed.parts.hidden).toEqual(['1/mine']);
  expect(changed.playhead).toBe(replay.playhead);

  const addedAgain = changed.withNewer(runWith(1, [filtered, { ...second, name: 'mine' }, first]));
  expect(addedAgain.solutions.map(({ label }) => label)).toEqual(['case-3', 'first']);
});

test('overlays follow the changes to their own run', () => {
  const { parts } = Replay.of(runWith(1, [filtered]), null);
  const open = runWith(2, [filtered, first, second]);
  const overlays = [0, 2].map((index) => ({ open, index }));
  const changed = new Replay({ ...parts, overlays }).withNewer(
    runWith(2, [first, { ...second, name: 'mine' }]),
  );
  expect(changed.solutions.map(({ label }) => label)).toEqual(['case-3', 'run 2 mine']);
});

test('a sequential receiver has a slot for each satellite and one for the altimeter', () => {
  const replay = Replay.of(runWith(1, [filtered]), null);
  const sources = new Set([...flown.timeS.keys()].map((epoch) => replay.slotAt(epoch).satellite));
  expect(sources).toContain(null);
  expect([...sources].filter((id) => /^G\d\d$/.test(id))).toHaveLength(sources.size - 1);
});

test('a run with no receiver has no slots and excludes nothing', () => {
  const replay = Replay.of(opened(bareRun()), null);
  expect([replay.playhead.epoch, replay.slotAt(0), replay.excludedAt(0).size]).toEqual([
    0,
    null,
    0,
  ]);
});
