import { figures, sourceName } from '../format';
import { ELLIPSE_CHI_SQUARED } from '../geodesy/errorEllipse';
import { floorIndex } from '../numbers';
import type { Bookmark } from '../run/annotations';
import type { Run } from '../run/run';
import type { ShownSolution } from './shownSolution';
import { noFixReasonAt, unsmoothedOf } from '../run/solution';
import { isScattered, type Plot, type Series } from '../series/plot';
import type { Sky } from '../sky/sky';
import { faultsOf } from '../insight/faults';
import { poorGeometryIntervals } from '../insight/geometry';
import { skyTracksOf } from '../insight/skyView';
import { findIntervals, timesOf, type TimeInterval } from '../intervals';

export const EVENT_KINDS = [
  'geometry',
  'fault',
  'rejection',
  'satellite',
  'waypoint',
  'error',
  'noFix',
  'divergence',
  'bookmark',
] as const;

/** Real data has no waypoints and no known faults, and no errors without a truth. */
export function eventKindsOf({ scenario, truth }: Run): (typeof EVENT_KINDS)[number][] {
  return EVENT_KINDS.filter((kind) => {
    if (kind === 'fault' || kind === 'waypoint') return scenario !== undefined;
    return kind !== 'error' || truth !== undefined;
  });
}

export type EventKind = (typeof EVENT_KINDS)[number] | 'match';

/** For an event of one moment, all three times are that moment. */
export interface RunEvent extends TimeInterval {
  kind: EventKind;
  title: string;
}

/** An error near the edge of its ellipse, or a marginal fix, comes and goes with every measurement. */
const BRIDGED_EPOCHS = 24;

function moment(kind: EventKind, timeS: number, title: string): RunEvent {
  return { kind, title, startS: timeS, endS: timeS, worstS: timeS };
}

/** A spell that is best seen at its start. */
function onset(
  kind: EventKind,
  { startS, endS }: Omit<TimeInterval, 'worstS'>,
  title: string,
): RunEvent {
  return { kind, title, startS, endS, worstS: startS };
}

export function inOrder(events: RunEvent[]): RunEvent[] {
  return events.toSorted((a, b) => a.worstS - b.worstS);
}

/** Under a what-if, the geometry, the faults and the satellites are those of `whatIfRun`. */
export function findEvents(
  run: Run,
  solutions: readonly ShownSolution[],
  poorGdop: number,
  whatIfRun: Run = run,
): RunEvent[] {
  return inOrder([
    ...geometryEvents(whatIfRun, poorGdop),
    ...faultsOf(whatIfRun).map((fault) => onset('fault', fault, fault.title)),
    ...solutions.flatMap((shown) => rejectionEvents(run.recording.timeS, shown)),
    ...satelliteEvents(run, whatIfRun.sky),
    ...(run.truth?.waypointTimesS ?? []).map((timeS, i) =>
      moment('waypoint', timeS, `Waypoint ${i + 1}`),
    ),
    ...solutions.flatMap((shown) => solutionEvents(run.recording.timeS, shown)),
    ...solutions.flatMap((shown) => noFixEvents(run.recording.timeS, shown)),
    ...solutions.flatMap((shown) => unsmoothedEvents(run.recording.timeS, shown)),
  ]);
}

export function bookmarkEvents(bookmarks: readonly Bookmark[]): RunEvent[] {
  return bookmarks.map(({ timeS, note }) => moment('bookmark', timeS, note || 'Bookmark'));
}

function geometryEvents(
  { recording: { timeS }, geometry: { gdop } }: Run,
  poorGdop: number,
): RunEvent[] {
  return poorGeometryIntervals(timeS, gdop, poorGdop).map((interval) => {
    const worstGdop = gdop[floorIndex(timeS, interval.worstS)];
    const title = `Poor geometry, ${Number.isNaN(worstGdop) ? 'no fix' : `GDOP ${figures(worstGdop)}`}`;
    return { kind: 'geometry', title, ...interval };
  });
}

function satelliteEvents(run: Run, { satellites, maskRad }: Sky): RunEvent[] {
  const { timeS } = run.recording;
  const events: RunEvent[] = [];
  for (const { id, elevationRad } of skyTracksOf(run)) {
    if (!satellites.some((each) => each.id === id)) continue;
    for (let epoch = 1; epoch < timeS.length; epoch++) {
      const wasUp = elevationRad[epoch - 1] >= maskRad;
      const isUp = elevationRad[epoch] >= maskRad;
      if (isUp !== wasUp) {
        events.push(moment('satellite', timeS[epoch], `${id} ${isUp ? 'rises' : 'sets'}`));
      }
    }
  }
  return events;
}

function solutionEvents(
  timeS: Float64Array,
  { label, solution, truth, errors }: ShownSolution,
): RunEvent[] {
  const { north, east } = errors.positionM;
  const { northNorth: nn, northEast: ne, eastEast: ee } = solution.positionCovarianceM2;
  // eᵀ P⁻¹ e, in the horizontal.
  const chiSquaredAt = (k: number): number =>
    (ee[k] * north[k] ** 2 - 2 * ne[k] * north[k] * east[k] + nn[k] * east[k] ** 2) /
    (nn[k] * ee[k] - ne[k] ** 2);
  // An interval does not last through a gap in the truth.
  const excessAt = (k: number): number =>
    Number.isNaN(truth.latRad[k]) ? 0 : chiSquaredAt(k) - ELLIPSE_CHI_SQUARED;

  const events = findIntervals(timeS.length, excessAt, BRIDGED_EPOCHS).map(
    (interval): RunEvent => ({
      kind: 'error',
      title: `${label} outside its ellipse`,
      ...timesOf(interval, timeS),
    }),
  );
  const { divergence } = solution;
  if (divergence) events.push(moment('divergence', divergence.timeS, `${label} diverges`));
  return events;
}

/** An overlay's may come after this run has ended. */
function rejectionEvents(timeS: Float64Array, { label, summary }: ShownSolution): RunEvent[] {
  return (summary.rejections?.suspects ?? [])
    .filter(({ startS }) => startS <= timeS[timeS.length - 1])
    .map((suspect) =>
      onset('rejection', suspect, `${label} shuts out ${sourceName(suspect.source)}`),
    );
}

function noFixEvents(timeS: Float64Array, { label, solution }: ShownSolution): RunEvent[] {
  const lackAt = (epoch: number): number => (noFixReasonAt(solution, epoch) ? 1 : 0);
  return findIntervals(timeS.length, lackAt, BRIDGED_EPOCHS).map((interval) => ({
    kind: 'noFix',
    title: `${label} has no fix`,
    ...timesOf(interval, timeS),
  }));
}

function unsmoothedEvents(timeS: Float64Array, { label, solution }: ShownSolution): RunEvent[] {
  const unsmoothed = unsmoothedOf(solution);
  if (!unsmoothed) return [];
  return findIntervals(timeS.length, (epoch) => (unsmoothed[epoch] === 1 ? 1 : 0)).map((interval) =>
    onset('divergence', timesOf(interval, timeS), `${label} falls back to imm`),
  );
}

export const COMPARISONS = {
  over: (value: number, limit: number): number => value - limit,
  under: (value: number, limit: number): number => limit - value,
  'beyond ±': (value: number, limit: number): number => Math.abs(value) - Math.abs(limit),
};

export interface SeriesSearch {
  plot: Pick<Plot, 'unit' | 'isUnboundedInGaps'>;
  series: Omit<Series, 'color'>;
  comparison: keyof typeof COMPARISONS;
  limit: number;
}

/** The intervals in which a series is past a limit. */
export function searchSeries(timeS: Float64Array, search: SeriesSearch): RunEvent[] {
  const { plot, series, comparison, limit } = search;
  const { label, style, values } = series;
  const excessAt = (epoch: number): number => {
    if (!Number.isNaN(values[epoch])) return COMPARISONS[comparison](values[epoch], limit);
    if (plot.isUnboundedInGaps) return COMPARISONS[comparison](Infinity, limit);
    // Between points an interval goes on; at a gap in a line it ends.
    return isScattered(style) ? NaN : 0;
  };
  return findIntervals(timeS.length, excessAt).map((interval) => {
    const worst = values[interval.worst];
    const title = Number.isNaN(worst)
      ? `${label}: undefined`
      : `${label}: ${figures(worst)} ${plot.unit}`;
    return { kind: 'match', title: title.trimEnd(), ...timesOf(interval, timeS) };
  });
}
