import { expect, test } from 'vitest';
import { LIMITS } from '@shared/limits';
import { defaultSolutionName, editRun } from '../../../src/main/analysis/editRun';
import { bareRun, importedSolution, opened, shortRun } from '../../support/runs';

const run = shortRun();
const high = importedSolution(run, 'high');
const open = opened({ ...run, solutions: [...run.solutions, high] });
const asReference = { kind: 'reference', name: 'high' };

test('errors are measured from the chosen solution, where it has epochs', () => {
  const higher = { ...high, name: 'higher', track: { ...high.track } };
  higher.track.heightM = high.track.heightM.map((heightM) => heightM + 4);
  const add = { kind: 'add', solution: higher };
  const errorsOf = (...edits) =>
    editRun(open, edits)
      .summary.solutions.slice(1)
      .map(({ measures }) => measures.verticalRmsM);

  expect(errorsOf(add)).toEqual([expect.closeTo(3, 5), expect.closeTo(7, 5)]);
  expect(errorsOf(add, asReference)).toEqual([null, expect.closeTo(4, 5)]);
  const inGap = run.timeS.filter((timeS) => (timeS > 20 && timeS < 30) || timeS > 59.5);
  const [filtered] = editRun(open, [asReference]).summary.solutions;
  expect(filtered.comparedEpochs).toBe(run.timeS.length - inGap.length);
});

test('the reference follows a new name, and goes back to the truth when it is removed', () => {
  const renamed = editRun(open, [asReference, { kind: 'rename', name: 'high', newName: ' RTK ' }]);
  expect([renamed.run.referenceSolution, renamed.summary.reference]).toEqual(['RTK', 'RTK']);
  const removed = editRun(open, [asReference, { kind: 'remove', name: 'high' }]);
  expect(removed.run).toStrictEqual(run);
  for (const name of [null, 'truth']) {
    expect(editRun(open, [asReference, { kind: 'reference', name }]).run).toStrictEqual(open.run);
  }
});

test('a run with no truth has errors only while a solution is its reference', () => {
  const add = { kind: 'add', solution: high };
  const countOf = (...edits) =>
    editRun(opened(bareRun()), edits).summary.solutions[0].comparedEpochs;
  expect([countOf(add), countOf(add, asReference)]).toEqual([0, high.timeS.length]);
});

test.each([
  [[{ kind: 'rename', name: 'high', newName: 'case-3' }], /already has a solution named "case-3"/],
  [[{ kind: 'rename', name: 'high', newName: ' truth' }], /cannot be named "truth"/],
  [[{ kind: 'rename', name: 'high', newName: 'a\nb' }], /must be one line/],
  [[{ kind: 'rename', name: 'case-3', newName: 'a' }], /only an imported solution/],
  [[{ kind: 'reference', name: 'low' }], /no solution "low"; it has "case-3" and "high"/],
  [['high', 'case-3'].map((name) => ({ kind: 'remove', name })), /must keep one/],
])('%j is refused', (edits, message) => {
  expect(() => editRun(open, edits)).toThrow(message);
});

test('a run takes only so many solutions and epochs', () => {
  const add = (solutions) => () =>
    editRun(
      open,
      solutions.map((solution) => ({ kind: 'add', solution })),
    );
  const many = Array.from({ length: 31 }, (_, i) => ({ ...high, name: `copy ${i}` }));
  expect(add(many)).toThrow(/at most 32 solutions, and this would have 33/);
  const long = { ...high, name: 'long', timeS: new Float64Array(LIMITS.solutionEpochs) };
  expect(add([long])).toThrow(/2000000 epochs in all/);
});

test.each([
  ['logs/rtklib-spp.pos', 'rtklib-spp'],
  ['C:\\logs\\flight.v1.2.NMEA.gz', 'flight.v1.2'],
  ['2024.03.01', '2024.03.01'],
  ['taken.pos', 'taken 3'],
  ['truth.csv', 'truth 2'],
  ['.pos', 'solution'],
  [`${'x'.repeat(240)}.pos`, `${'x'.repeat(198)} 2`],
])('the default name of %s is %s', (fileName, name) => {
  expect(defaultSolutionName(fileName, ['taken', 'taken 2', 'x'.repeat(200)])).toBe(name);
});
