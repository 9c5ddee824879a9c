import { describe, expect, test } from 'vitest';
import { mapColumns } from '@shared/columns';
import { findIntervals } from '@shared/intervals';
import type { Run } from '@shared/run/run';
import { ellipseAt, FixStatus, NoFix, type Solution } from '@shared/run/solution';
import { trackAt } from '@shared/run/trajectory';
import { searchSeries } from '@shared/series/search';
import { eventKindsOf, findEvents } from '@shared/view/events';
import { ownSolutions, showSolution } from '@shared/view/shownSolution';
import { absenceAt, referenceLabelOf } from '@shared/view/trajectoryView';
import { bareRun, importedSolution, opened, shortRun } from '../support/runs';
import { NO_GUSTS, openRun, study } from '../support/scenarios';

const open = openRun(study(NO_GUSTS));
const { run } = open;
const { timeS } = run;

describe('events', () => {
  const eventsOf = (kind: string, poorGdop = 6) =>
    findEvents(run, ownSolutions(open), poorGdop).filter((event) => event.kind === kind);

  test('the study’s flight has its intervals, satellites and waypoints', () => {
    expect(eventsOf('geometry').map(({ worstS }) => worstS)).toEqual([1010, 2558.75]);
    expect(eventsOf('geometry', 20).map(({ worstS }) => worstS)).toEqual([2558.75]);
    expect(eventsOf('satellite').map(({ title, worstS }) => [title, worstS])).toEqual([
      ['G07 rises', 1011.25],
      ['G02 sets', 1293.75],
    ]);
    expect(eventsOf('waypoint').at(-1)).toMatchObject({ title: 'Waypoint 10', worstS: 6685 });
  });

  test('an error’s intervals hold every epoch that is outside the drawn ellipse, and start at one', () => {
    const [{ solution, errors }] = ownSolutions(open);
    const outsideS = timeS.filter((_, k) => {
      const { semiMajorM, semiMinorM, bearingRad } = ellipseAt(solution, k);
      const [north, east] = [errors.positionM.north[k], errors.positionM.east[k]];
      const [cos, sin] = [Math.cos(bearingRad), Math.sin(bearingRad)];
      return (
        Math.hypot(
          (north * cos + east * sin) / semiMajorM,
          (east * cos - north * sin) / semiMinorM,
        ) > 1
      );
    });
    const intervals = eventsOf('error').filter(({ title }) => title.startsWith('case-1 '));
    expect(intervals.length).toBeGreaterThan(0);
    expect(
      outsideS.every((t) => intervals.some(({ startS, endS }) => startS <= t && t <= endS)),
    ).toBe(true);
    expect(
      intervals.every(
        ({ startS, worstS }) => outsideS.includes(startS) && outsideS.includes(worstS),
      ),
    ).toBe(true);
  });

  test('a divergence is an event', () => {
    const wild = openRun(study('receiverClock.frequencyNoiseNsps=1e6'));
    const worstS = wild.summary.solutions[0].divergedAtS;
    expect(findEvents(wild.run, ownSolutions(wild), 6)).toContainEqual(
      expect.objectContaining({ title: 'case-1 diverges', worstS }),
    );
  });

  test('epochs with no fix that come close together are one event', () => {
    const [shown] = ownSolutions(open);
    const noFix = new Uint8Array(timeS.length);
    noFix
      .fill(NoFix.weakGeometry, 8, 12)
      .fill(NoFix.noConvergence, 14, 16)
      .fill(NoFix.weakGeometry, 80, 84);
    const events = findEvents(run, [{ ...shown, solution: { ...shown.solution, noFix } }], 6);
    expect(events.filter(({ kind }) => kind === 'noFix')).toMatchObject([
      { title: 'case-1 has no fix', startS: 10, endS: 20 },
      { startS: 100, endS: 105 },
    ]);
  });

  test('a few good epochs can be bridged, and missing data does not count as good', () => {
    const excess = [1, -1, 3, NaN, NaN, 2, -1, -1, 5];
    const spans = (bridged: number) =>
      findIntervals(excess.length, (k) => excess[k], bridged).map(Object.values);
    expect(spans(0)).toEqual([
      [0, 0, 0],
      [2, 5, 2],
      [8, 8, 8],
    ]);
    expect(spans(1)).toEqual([
      [0, 5, 2],
      [8, 8, 8],
    ]);
  });

  test('a search finds where a series is over, under or beyond a value', () => {
    const x = Float64Array.of(0, 1, 2, 3, 4, 5);
    const series = { label: 'x', style: 'line', x, values: Float64Array.of(1, 7, 9, 0, -8, 2) };
    const worst = (comparison: string, limit: number) =>
      searchSeries(x, {
        plot: { unit: 'm' },
        series,
        comparison,
        limit,
      }).map(({ worstS }) => worstS);
    expect([worst('over', 5), worst('under', 0.5), worst('beyond ±', 5), worst('over', 9)]).toEqual(
      [[2], [4], [2, 4], []],
    );
  });
});

test('in a search a gap ends a line’s interval, not that of points, and is the worst of DOPs', () => {
  const [x, values] = [Float64Array.of(0, 1, 2), Float64Array.of(3, NaN, 3)];
  const starts = (style: string, comparison: string, plot = {}) =>
    searchSeries(x, {
      plot,
      series: { style, x, values },
      comparison,
      limit: 5,
    }).map(({ startS }) => startS);
  const dop = { isUnboundedInGaps: true };
  expect([starts('line', 'under'), starts('points', 'under'), starts('line', 'over')]).toEqual([
    [0, 2],
    [0],
    [],
  ]);
  expect([starts('line', 'under', dop), starts('line', 'over', dop)]).toEqual([[0, 2], [1]]);
});

describe('an imported solution', () => {
  const eventsOf = (each: Run, solution: Solution) => {
    const withIt = opened({ ...each, solutions: [solution] });
    return findEvents(withIt.run, ownSolutions(withIt), 6).filter(({ title }) =>
      title.startsWith(solution.name),
    );
  };
  /** The study's path at the given times, with a σ of 2 m. */
  const solutionAt = (rowTimesS: Float64Array): Solution => {
    const model = importedSolution(shortRun());
    const stretched = (column: Float64Array) => rowTimesS.map(() => column[0]);
    return {
      ...model,
      timeS: rowTimesS,
      track: trackAt(run.earth, run.path, rowTimesS),
      status: new Uint8Array(rowTimesS.length).fill(FixStatus.single),
      positionCovarianceM2: mapColumns(model.positionCovarianceM2, stretched),
      velocityCovarianceM2ps2: mapColumns(model.velocityCovarianceM2ps2, stretched),
      channels: [],
    };
  };
  const fiveHertz = Float64Array.from({ length: 5 * 6000 }, (_, row) => row / 5);

  test('has an event for its gap, at an epoch that is in the gap', () => {
    const bare = bareRun();
    expect(findEvents(bare, ownSolutions(opened(bare)), 6)).toEqual([
      { kind: 'noFix', title: 'bare has a gap of 10 s', startS: 20.5, endS: 30, worstS: 21.25 },
    ]);
    expect(eventKindsOf(bare)).toEqual(['noFix', 'bookmark']);
  });

  test('has its errors found between the epochs of the run', () => {
    const solution = solutionAt(fiveHertz);
    solution.track.latRad[501] += 1e-5;
    expect(eventsOf(run, solution)).toEqual([
      {
        kind: 'error',
        title: 'imported outside its ellipse',
        startS: 100.2,
        endS: 100.4,
        worstS: 100.2,
      },
    ]);
  });

  test('has few events however many gaps it has, and they count every gap', () => {
    // The gaps are a minute apart and more, which is too far to be bridged.
    const startsS = Array.from({ length: 70 }, (_, i) => 10 + 60 * i + 0.3 * i * i);
    const isInGap = (t: number) => startsS.some((startS) => t > startS && t < startS + 2);
    const events = eventsOf(run, solutionAt(fiveHertz.filter((t) => !isInGap(t))));
    const counts = events.map(({ title }) => Number(/has (\d+) gaps/.exec(title)?.[1] ?? 1));
    expect(events.length).toBeGreaterThan(20);
    expect(events.length).toBeLessThanOrEqual(30);
    expect(counts.reduce((sum, each) => sum + each)).toBe(70);
  });

  test('that keeps losing its fix has one event for it', () => {
    const solution = solutionAt(fiveHertz);
    for (let row = 500; row <= 1500; row += 50) solution.status[row] = FixStatus.none;
    expect(eventsOf(run, solution)).toMatchObject([
      { title: 'imported has no fix', startS: 100, endS: 300.2 },
    ]);
  });

  test('has no events beyond the run, where the playhead cannot go', () => {
    const solution = solutionAt(fiveHertz.filter((t) => t < 50 || (t > 70 && t < 200) || t > 300));
    solution.status.fill(FixStatus.none, 2000);
    const events = eventsOf(shortRun(), solution).filter(({ kind }) => kind === 'noFix');
    expect(events).toMatchObject([{ title: 'imported has a gap of 20 s', startS: 50, endS: 60 }]);
  });

  test('says why it has no position at an epoch', () => {
    const solution = solutionAt(
      fiveHertz.filter((t) => (t >= 10 && t < 20) || (t >= 30 && t <= 50)),
    );
    solution.track.latRad[solution.timeS.indexOf(40)] = NaN;
    const [shown] = ownSolutions(opened({ ...run, solutions: [solution] }));
    expect([5, 15, 25, 40, 55].map((t) => absenceAt(run, shown, timeS.indexOf(t)))).toEqual([
      'not started',
      undefined,
      'in a gap',
      'no fix',
      'ended',
    ]);
  });
});

test('an overlay’s events are moved to where it lines up by UTC', () => {
  const host = opened(shortRun());
  const later = shortRun();
  later.startGpsS += 20;
  later.solutions[0].divergence = { timeS: 15, reason: 'it was told to' };
  const events = findEvents(host.run, [showSolution(host, opened(later), 0, 1)], 6);
  expect(events.filter(({ kind }) => kind === 'divergence')).toMatchObject([{ worstS: 35 }]);
});

test('the reference is labelled as what it is', () => {
  const simulated = shortRun();
  const real = { ...bareRun(), truth: { ...simulated.truth, name: 'rtk.pos' } };
  const surveyed = { ...real, truth: { ...real.truth, isSurveyedPoint: true } };
  const chosen = { ...simulated, referenceSolution: 'case-3' };
  expect([simulated, real, surveyed, chosen, bareRun()].map(referenceLabelOf)).toEqual([
    'True path',
    'Reference track rtk.pos',
    'Surveyed point',
    'Reference solution “case-3”',
    undefined,
  ]);
});
