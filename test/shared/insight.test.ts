import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findEvents, searchSeries } from '@shared/view/events';
import { Explainer } from '@shared/insight/explain';
import { geometryOf } from '@shared/insight/geometry';
import { inViewAt } from '@shared/insight/skyView';
import { findIntervals } from '@shared/intervals';
import { runUnder, scenarioUnder } from '@shared/insight/whatIf';
import { ownSolutions } from '@shared/view/shownSolution';
import { ellipseAt, NoFix } from '@shared/run/solution';
import { dilutionOfPrecision } from '@shared/sky/dilution';
import { simulate } from '../../src/main/sim/simulate';
import { DEG, expectShare, expectWithin, range } from '../support/maths';
import { NO_GUSTS, openRun, route, study } from '../support/scenarios';

const open = openRun(study(NO_GUSTS));
const { run } = open;
const { timeS } = run.recording;
const explainAt = (t: number, each = run, poorGdop = 6) =>
  new Explainer(each, poorGdop).explain(timeS.indexOf(t));

describe('the explanation', () => {
  test('of the worst geometry names the direction, the satellites and the end', () => {
    expect(explainAt(2558.75).text).toMatch(
      /^The weak direction is north–south \(174°\), measured \d{4,} times worse than across it: G01, G05 and G07 lie near one east–west line .* mm\. It ends at 3392.5 s, in 14 min, as the satellites move on\.$/,
    );
  });

  test('of the first interval has another direction, and ends with a rising satellite', () => {
    expect(explainAt(900).text).toMatch(
      /southeast–northwest .* G01, G02 and G05 .* ends at 1011.25 s, in 2 min, with the rise of G07\.$/,
    );
  });

  test('has the direction and the factor that a search over bearings finds', () => {
    for (const t of [0, 900, 1150, 2000, 3000, 6000]) {
      // Turning the sky makes each bearing north in turn.
      const inView = inViewAt(run, timeS.indexOf(t));
      const dops = range(0, 3599).map((step) => {
        const turned = inView.map((each) => ({
          ...each,
          azimuthRad: each.azimuthRad - (step * DEG) / 20,
        }));
        return dilutionOfPrecision(turned).northDop;
      });
      const { weakAxis } = explainAt(t);
      expectWithin(weakAxis.bearingRad / DEG, dops.indexOf(Math.max(...dops)) / 20, 0.05);
      expectShare(weakAxis.factor, Math.max(...dops) / Math.min(...dops), 1e-3);
    }
  });

  test('of good geometry says what it rests on, and follows the threshold', () => {
    expect(explainAt(1150).text).toMatch(
      /^The geometry is good.*without G07 GDOP would be 9\.\d\d\. It turns poor at 1686.25 s/,
    );
    expect(explainAt(6000).text).toMatch(/cannot spare G01, G05 or G07\. It stays good/);
    expect([explainAt(2000).isPoor, explainAt(2000, run, 10).isPoor]).toEqual([true, false]);
  });

  test('of too few satellites says so, and which one set', () => {
    const masked = openRun(study(NO_GUSTS, 'receiver.maskDeg=11.5')).run;
    expect(explainAt(1200, masked, 20)).toEqual({
      isPoor: true,
      weakAxis: null,
      text: expect.stringMatching(
        /^Only G01 and G05 are in view.* 3 measurements for 4 unknowns.* It began when G02 set, and ends at /,
      ),
    });
  });

  test('blames the sky’s shape only where it has that shape', () => {
    const fullSky = openRun(study('sky=phase-3', 'untilS=10')).run;
    expect(explainAt(0, fullSky, 1).text).not.toMatch(/line|alike|span/);
    expect(explainAt(2500, run, 1000).text).toMatch(
      /^GDOP is within the threshold; the weakest direction is north–south/,
    );
  });

  test('is two whole sentences, anywhere and under any mask', () => {
    const property = fc.property(
      fc.integer({ min: -89, max: 89 }),
      fc.integer({ min: -170, max: 170 }),
      fc.nat(60),
      fc.constantFrom('phase-2', 'phase-3'),
      (lat, lon, mask, sky) => {
        const each = openRun(
          study(route([lat, lon], [lat + 0.1, lon]), `receiver.maskDeg=${mask}`, `sky=${sky}`),
        ).run;
        const { text } = explainAt(10, each);
        expect(text).toMatch(/^[A-Z].*\. It .*\.$/);
        expect(text).not.toMatch(/NaN|undefined|Infinity| – | {2}/);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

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

  test('a short lull can be bridged, and a gap in the data is no lull', () => {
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
    const series = { label: 'x', style: 'line', values: Float64Array.of(1, 7, 9, 0, -8, 2) };
    const worst = (comparison: string, limit: number) =>
      searchSeries(Float64Array.of(0, 1, 2, 3, 4, 5), {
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
  const values = Float64Array.of(3, NaN, 3);
  const starts = (style: string, comparison: string, plot = {}) =>
    searchSeries(Float64Array.of(0, 1, 2), {
      plot,
      series: { style, values },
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

test('a what-if shows the DOP that running it gives', () => {
  const whatIf = { switchedOff: ['G02'], maskDeg: 5 };
  const whatIfRun = runUnder(run, whatIf).geometry;
  expect(whatIfRun).toEqual(geometryOf(simulate(scenarioUnder(run.scenario!, whatIf))));
  expect(whatIfRun.gdop).not.toEqual(run.geometry.gdop);
});

test('a what-if has the events of the sky that running it gives, and no fault of an absent satellite', () => {
  const ramps = ['G01', 'G05'].map((id) => ({ id, startS: 100, rateNsps: 1 }));
  const faulty = openRun(study('untilS=1400', `faults.clockRamps=${JSON.stringify(ramps)}`)).run;
  const whatIf = { switchedOff: ['G01'], maskDeg: 5 };
  const flown = openRun(scenarioUnder(faulty.scenario, whatIf)).run;
  const events = findEvents(faulty, [], 6, runUnder(faulty, whatIf));
  expect(events).toEqual(findEvents(flown, [], 6));
  expect(events).not.toEqual(findEvents(faulty, [], 6));

  // Release 1.0.0 stored the faults of the satellites that were left out, too.
  const stored = { ...flown, truth: faulty.truth };
  const faults = findEvents(stored, [], 6).filter(({ kind }) => kind === 'fault');
  expect(faults.map(({ title }) => title)).toEqual(['G05’s clock ramps away']);
});
