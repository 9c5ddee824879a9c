/**
 * A solution as the window and the report show it: labelled, coloured, and with its errors worked
 * out.
 */
import type { Track } from '../geodesy/track';
import {
  estimationErrors,
  referenceTrackFor,
  scatterOf,
  type EstimationErrors,
  type NedColumns,
} from '../run/estimationErrors';
import { referenceFor, type Run } from '../run/run';
import type { Solution } from '../run/solution';
import type { OpenRun, SolutionSummary } from '../run/summary';
import { rowFinder, trackAt } from '../run/trajectory';
import { solutionColor, type SolutionColor } from './colors';

/**
 * Every column has a value for each of the solution's own rows, whatever the epochs of the run on
 * show.
 */
export interface ShownSolution {
  key: string;
  label: string;
  color: SolutionColor;
  summary: SolutionSummary;
  solution: Solution;
  /** The run that it belongs to. That of an overlay is not the run on show. */
  source: Run;
  /** What is added to a time of `source` to put it on the time axis of the run on show. */
  shiftS: number;
  /** The times of its rows on that axis. */
  timeS: Float64Array;
  /** The row to show at an epoch of the run on show. There is none in a gap, or beyond its ends. */
  rowAt: (epoch: number) => number | undefined;
  /** The reference of its own run, and its errors from that. Both are NaN where there is none. */
  reference: Track;
  errors: EstimationErrors;
  /** Its offsets from the path of its own run. */
  offsetsM: NedColumns;
  /** Its offsets from its own mean. Only a station has them. */
  scatterM: NedColumns | null;
}

export function solutionKey(runId: number, name: string): string {
  return `${runId}/${name}`;
}

export function ownSolutions(open: OpenRun): ShownSolution[] {
  return open.run.solutions.map((_, index) => showSolution(open, open, index, index));
}

export function hasReference({ source, solution }: ShownSolution): boolean {
  return referenceFor(source, solution) !== undefined;
}

/** Solution `index` of `guest`, on the time axis of `host`. The two may be one run. */
export function showSolution(
  host: OpenRun,
  guest: OpenRun,
  index: number,
  colorIndex: number,
): ShownSolution {
  const { run: source, summary } = guest;
  const { earth } = source;
  const solution = source.solutions[index];
  const shiftS = overlayShiftS(host.run, source) ?? 0;
  const timeS = shiftS === 0 ? solution.timeS : solution.timeS.map((each) => each + shiftS);
  const reference = referenceTrackFor(source, solution);
  const errors = estimationErrors(earth, reference, solution.track);
  const path = trackAt(earth, source.path, solution.timeS);
  return {
    key: solutionKey(summary.id, solution.name),
    label: source === host.run ? solution.name : `run ${summary.id} ${solution.name}`,
    color: solutionColor(colorIndex),
    summary: summary.solutions[index],
    solution,
    source,
    shiftS,
    timeS,
    rowAt: rowsByEpoch(timeS, host.run.timeS),
    reference,
    errors,
    offsetsM: (path === reference ? errors : estimationErrors(earth, path, solution.track))
      .positionM,
    scatterM: source.isStation ? scatterOf(earth, solution.track) : null,
  };
}

/**
 * Two runs line up by UTC if both have dates and their spans overlap, and this is then the start of
 * `guest` on the time axis of `host`. Otherwise it is undefined, and they line up by their starts.
 */
export function overlayShiftS(host: Run, guest: Run): number | undefined {
  if (host.startUtc === undefined || guest.startUtc === undefined) return undefined;
  const shiftS = guest.startGpsS - host.startGpsS;
  const endOf = ({ timeS }: Run): number => timeS[timeS.length - 1];
  return shiftS <= endOf(host) && shiftS + endOf(guest) >= 0 ? shiftS : undefined;
}

function rowsByEpoch(rowTimesS: Float64Array, epochTimesS: Float64Array): ShownSolution['rowAt'] {
  if (rowTimesS === epochTimesS) return (epoch) => epoch;
  const rowAtTime = rowFinder(rowTimesS);
  return (epoch) => rowAtTime(epochTimesS[epoch]);
}
