/**
 * The moments and intervals of a run that are worth a look. The window, the report and the CLI list
 * them.
 */
import { duration, figures, sourceName } from '../format';
import { ELLIPSE_CHI_SQUARED } from '../geodesy/errorEllipse';
import { poorGeometryIntervals } from '../insight/geometry';
import { skyTracksOf } from '../insight/skyView';
import { findIntervals, timesOf, type TimeInterval } from '../intervals';
import { clamp, floorIndex, medianStep, rounded } from '../numbers';
import type { Bookmark } from '../run/annotations';
import { channelOf } from '../run/channels';
import { horizontalNeesAt } from '../run/estimationErrors';
import { referenceOf, roverOf, type Fault, type Run } from '../run/run';
import { FixStatus, noFixReasonAt } from '../run/solution';
import { longestStepS, SAME_EPOCH_S } from '../run/trajectory';
import type { ShownSolution } from './shownSolution';

const EVENT_KINDS = [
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

type ListedKind = (typeof EVENT_KINDS)[number];

/** A `match` is what a search of a series finds. */
export type EventKind = ListedKind | 'match';

/** For an event of one moment, all three times are that moment. */
export interface RunEvent extends TimeInterval {
  kind: EventKind;
  title: string;
}

/**
 * An error near the edge of its ellipse, or a marginal fix, comes and goes with every measurement. So
 * that this makes one event and not hundreds, an interval lasts through up to this many good epochs.
 */
const BRIDGED_EPOCHS = 24;

/** If an imported solution has more gaps or losses of fix than this, neighbouring ones are joined. */
const MAX_OUTAGE_EVENTS = 30;

/** The kinds of event that a run can have, given the tables that it holds. */
export function eventKindsOf(run: Run): ListedKind[] {
  const isPossible: Record<ListedKind, boolean> = {
    geometry: run.sky !== undefined,
    fault: run.knownEvents !== undefined,
    rejection: roverOf(run) !== undefined,
    satellite: run.sky !== undefined,
    waypoint: run.knownEvents !== undefined,
    error: referenceOf(run) !== undefined,
    noFix: true,
    divergence: roverOf(run) !== undefined,
    bookmark: true,
  };
  return EVENT_KINDS.filter((kind) => isPossible[kind]);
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
  const finders = solutions.map((shown) => new SolutionEvents(run.timeS, shown));
  return inOrder([
    ...geometryEvents(whatIfRun, poorGdop),
    ...faultsOf(whatIfRun).map((fault) => onset('fault', fault, fault.title)),
    ...finders.flatMap((each) => each.exclusions()),
    ...satelliteEvents(run, whatIfRun),
    ...(run.knownEvents?.waypointTimesS ?? []).map((timeS, i) =>
      moment('waypoint', timeS, `Waypoint ${i + 1}`),
    ),
    ...finders.flatMap((each) => [...each.outsideEllipse(), ...each.divergence()]),
    ...finders.flatMap((each) => [...each.noFix(), ...each.gaps()]),
    ...finders.flatMap((each) => each.unsmoothed()),
  ]);
}

export function bookmarkEvents(bookmarks: readonly Bookmark[]): RunEvent[] {
  return bookmarks.map(({ timeS, note }) => moment('bookmark', timeS, note || 'Bookmark'));
}

/**
 * The known faults, less those of satellites that are not in the run's sky. A what-if takes satellites
 * out of the sky, and release 1.0.0 also stored the faults of those that its scenario left out.
 */
export function faultsOf({ knownEvents, sky }: Run): Fault[] {
  const isInSky = (id: string): boolean => !sky || sky.satellites.some((each) => each.id === id);
  return (knownEvents?.faults ?? []).filter(({ satellite }) => !satellite || isInSky(satellite));
}

function moment(kind: EventKind, timeS: number, title: string): RunEvent {
  return { kind, title, startS: timeS, endS: timeS, worstS: timeS };
}

/** An event that lasts for a time, and is best seen at its start. */
function onset(
  kind: EventKind,
  { startS, endS }: Omit<TimeInterval, 'worstS'>,
  title: string,
): RunEvent {
  return { kind, title, startS, endS, worstS: startS };
}

function geometryEvents({ timeS, sky }: Run, poorGdop: number): RunEvent[] {
  if (!sky) return [];
  const { gdop } = sky.geometry;
  return poorGeometryIntervals(timeS, gdop, poorGdop).map((interval) => {
    const worstGdop = gdop[floorIndex(timeS, interval.worstS)];
    const title = `Poor geometry, ${Number.isNaN(worstGdop) ? 'no fix' : `GDOP ${figures(worstGdop)}`}`;
    return { kind: 'geometry', title, ...interval };
  });
}

/**
 * It uses the run's cached sky tracks, as a what-if changes only the mask and the set of
 * satellites.
 */
function satelliteEvents(run: Run, { sky }: Run): RunEvent[] {
  if (!sky) return [];
  const { timeS } = run;
  const { satellites, maskRad } = sky;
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

/**
 * Finds the events of one solution, at its own rate. An overlay or an imported solution may reach
 * beyond the run on show, where the playhead cannot go, so that part of it is left out.
 */
class SolutionEvents {
  private readonly startS: number;
  private readonly endS: number;
  /** These are the first of the solution's rows that is within the run, and the times of all such. */
  private readonly firstRow: number;
  private readonly timeS: Float64Array;
  /** This is `BRIDGED_EPOCHS` of the run or of the solution, whichever lasts longer. */
  private readonly bridgedRows: number = BRIDGED_EPOCHS;

  constructor(
    private readonly epochTimesS: Float64Array,
    private readonly shown: ShownSolution,
  ) {
    this.startS = epochTimesS[0];
    this.endS = epochTimesS[epochTimesS.length - 1];
    const isWithin = (timeS: number): boolean => this.overlapsRun(timeS, timeS);
    this.firstRow = Math.max(0, shown.timeS.findIndex(isWithin));
    this.timeS = shown.timeS.subarray(this.firstRow, shown.timeS.findLastIndex(isWithin) + 1);
    if (shown.timeS !== epochTimesS) {
      const rowsPerEpoch = Math.round(medianStep(epochTimesS) / medianStep(this.timeS));
      if (rowsPerEpoch > 1) this.bridgedRows *= rowsPerEpoch;
    }
  }

  exclusions(): RunEvent[] {
    const { label, summary, shiftS } = this.shown;
    return (summary.rejections?.suspects ?? [])
      .filter(({ startS, endS }) => this.overlapsRun(startS + shiftS, endS + shiftS))
      .map(({ source, startS, endS }) => {
        const interval = this.clipped(startS + shiftS, endS + shiftS);
        return onset('rejection', interval, `${label} excludes ${sourceName(source)}`);
      });
  }

  outsideEllipse(): RunEvent[] {
    const { label, solution, reference, errors } = this.shown;
    // An interval does not last through a gap in the reference.
    const excessAt = (row: number): number => {
      if (Number.isNaN(reference.latRad[row])) return 0;
      const nees = horizontalNeesAt(errors.positionM, solution.positionCovarianceM2, row);
      return nees - ELLIPSE_CHI_SQUARED;
    };
    return this.intervalsOf(excessAt, this.bridgedRows).map((interval) => ({
      kind: 'error',
      title: `${label} outside its ellipse`,
      ...interval,
    }));
  }

  divergence(): RunEvent[] {
    const { label, solution, shiftS } = this.shown;
    if (!solution.divergence) return [];
    const timeS = solution.divergence.timeS + shiftS;
    return this.overlapsRun(timeS, timeS) ? [moment('divergence', timeS, `${label} diverges`)] : [];
  }

  /** The rows after a divergence have no fix either, but the divergence is their event. */
  noFix(): RunEvent[] {
    const { label, solution } = this.shown;
    const divergedS = solution.divergence?.timeS ?? Infinity;
    const lacksFix = (row: number): boolean =>
      noFixReasonAt(solution, row) !== undefined ||
      (solution.status[row] === FixStatus.none && solution.timeS[row] < divergedS);
    const intervals = this.intervalsOf((row) => (lacksFix(row) ? 1 : 0), this.bridgedRows);
    const maxEvents = solution.source.kind === 'filter' ? Infinity : MAX_OUTAGE_EVENTS;
    return groupNeighbours(intervals, 0, maxEvents).map((group) => {
      const title = group.length > 1 ? 'loses its fix again and again' : 'has no fix';
      return this.outage(group, `${label} ${title}`);
    });
  }

  /** A filter has a row at each epoch of its run, so only another solution has gaps of its own. */
  gaps(): RunEvent[] {
    const { label, solution, timeS } = this.shown;
    if (solution.source.kind === 'filter') return [];
    const [stepS, maxStepS] = [medianStep(timeS), longestStepS(timeS)];
    const gaps: (TimeSpan & { lengthS: number })[] = [];
    for (let row = 1; row < timeS.length; row++) {
      const lengthS = timeS[row] - timeS[row - 1];
      // A gap starts when its first missing row was due.
      const dueS = rounded(timeS[row - 1] + stepS, 6);
      if (lengthS > maxStepS && dueS <= this.endS && timeS[row] > this.startS + SAME_EPOCH_S) {
        gaps.push({ ...this.clipped(dueS, timeS[row]), lengthS });
      }
    }
    return groupNeighbours(gaps, this.bridgedRows * stepS, MAX_OUTAGE_EVENTS).map((group) => {
      const longestS = group.reduce((max, { lengthS }) => Math.max(max, lengthS), 0);
      const length = longestS < 10 ? `${rounded(longestS, 2)} s` : duration(longestS);
      const title = group.length > 1 ? `${group.length} gaps of up to` : 'a gap of';
      return this.outage(group, `${label} has ${title} ${length}`);
    });
  }

  unsmoothed(): RunEvent[] {
    const { label, solution } = this.shown;
    const unsmoothed = channelOf(solution, 'unsmoothed')?.values;
    if (!unsmoothed) return [];
    return this.intervalsOf((row) => (unsmoothed[row] === 1 ? 1 : 0), 0).map((interval) =>
      onset('divergence', interval, `${label} falls back to imm`),
    );
  }

  /**
   * The worst moment is the start of the longest outage. It is moved on to the run's first epoch within
   * that outage, since the nearest epoch may still have a fix.
   */
  private outage(group: TimeSpan[], title: string): RunEvent {
    const { startS, endS } = group.reduce((longest, each) =>
      each.endS - each.startS > longest.endS - longest.startS ? each : longest,
    );
    const before = floorIndex(this.epochTimesS, startS);
    const [beforeS, afterS] = [this.epochTimesS[before], this.epochTimesS[before + 1]];
    const worstS = beforeS < startS - SAME_EPOCH_S && afterS < endS ? afterS : startS;
    return {
      kind: 'noFix',
      title,
      startS: group[0].startS,
      endS: group[group.length - 1].endS,
      worstS,
    };
  }

  private intervalsOf(excessAt: (row: number) => number, bridgedRows: number): TimeInterval[] {
    const { timeS, firstRow } = this;
    return findIntervals(timeS.length, (i) => excessAt(firstRow + i), bridgedRows).map((interval) =>
      timesOf(interval, timeS),
    );
  }

  private overlapsRun(startS: number, endS: number): boolean {
    return startS <= this.endS + SAME_EPOCH_S && endS >= this.startS - SAME_EPOCH_S;
  }

  private clipped(startS: number, endS: number): TimeSpan {
    return {
      startS: clamp(startS, this.startS, this.endS),
      endS: clamp(endS, this.startS, this.endS),
    };
  }
}

type TimeSpan = Omit<TimeInterval, 'worstS'>;

/**
 * Groups the intervals that are at most `bridgeS` apart. If that leaves more than `maxGroups`, only the
 * longest spans between intervals still part one group from the next.
 */
function groupNeighbours<Interval extends TimeSpan>(
  intervals: Interval[],
  bridgeS: number,
  maxGroups: number,
): Interval[][] {
  const apartS = intervals.slice(1).map(({ startS }, i) => startS - intervals[i].endS);
  const longestJoinedS = Math.max(bridgeS, apartS.toSorted((a, b) => b - a)[maxGroups - 1] ?? 0);
  const groups: Interval[][] = [];
  intervals.forEach((interval, i) => {
    if (i === 0 || apartS[i - 1] > longestJoinedS) groups.push([]);
    groups[groups.length - 1].push(interval);
  });
  return groups;
}
