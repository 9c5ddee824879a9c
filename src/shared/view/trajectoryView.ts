/**
 * What the map, the globe and the inspector need to know of a trajectory that has its own rate: where
 * its line breaks, which of its rows to show, and what to call it.
 */
import type { Track } from '../geodesy/track';
import { floorIndex } from '../numbers';
import { followsTruth, referenceOf, type Run } from '../run/run';
import { longestStepS, SAME_EPOCH_S, trackAt } from '../run/trajectory';
import type { ShownSolution } from './shownSolution';

/** The filters of a run share one column of times, so its gaps are found only once. */
const cachedGaps = new WeakMap<Float64Array, Uint8Array>();

/** Gives 1 for each row that comes after a gap in time, and so is not joined to the row before it. */
export function rowsAfterGaps(timeS: Float64Array): Uint8Array {
  const cached = cachedGaps.get(timeS);
  if (cached) return cached;
  const maxStepS = longestStepS(timeS);
  const isAfterGap = new Uint8Array(timeS.length);
  for (let row = 1; row < timeS.length; row++) {
    if (timeS[row] - timeS[row - 1] > maxStepS) isAfterGap[row] = 1;
  }
  cachedGaps.set(timeS, isAfterGap);
  return isAfterGap;
}

/** The last row at or before a time, or −1 if the first row is still to come. */
export function lastRowReached(rowTimesS: Float64Array, timeS: number): number {
  return rowTimesS[0] <= timeS + SAME_EPOCH_S ? floorIndex(rowTimesS, timeS + SAME_EPOCH_S) : -1;
}

/** The row of a solution to show at an epoch, if it has one there with a position. */
export function fixRowAt({ rowAt, solution }: ShownSolution, epoch: number): number | undefined {
  const row = rowAt(epoch);
  return row === undefined || Number.isNaN(solution.track.latRad[row]) ? undefined : row;
}

export type Absence = 'not started' | 'ended' | 'in a gap' | 'diverged' | 'no fix';

/** Why a solution has no position at an epoch of `run`, the run on show. */
export function absenceAt(run: Run, shown: ShownSolution, epoch: number): Absence | undefined {
  if (fixRowAt(shown, epoch) !== undefined) return undefined;
  const { solution, timeS } = shown;
  const row = shown.rowAt(epoch);
  if (row !== undefined) {
    return solution.timeS[row] >= (solution.divergence?.timeS ?? Infinity) ? 'diverged' : 'no fix';
  }
  if (run.timeS[epoch] < timeS[0]) return 'not started';
  return run.timeS[epoch] > timeS[timeS.length - 1] ? 'ended' : 'in a gap';
}

const cachedReferenceTracks = new WeakMap<Run, Track>();

/** The run's reference at each of its epochs. It is NaN where the reference is not known. */
export function referenceAtEpochs(run: Run): Track | undefined {
  const reference = referenceOf(run);
  if (!reference) return undefined;
  const track = cachedReferenceTracks.get(run) ?? trackAt(run.earth, reference, run.timeS);
  cachedReferenceTracks.set(run, track);
  return track;
}

/** Says what errors are measured from. Only the path of a simulation is called true. */
export function referenceLabelOf(run: Run): string | undefined {
  const reference = referenceOf(run);
  if (!reference) return undefined;
  if (reference !== run.truth) return `Reference solution “${reference.name}”`;
  if (reference.isSurveyedPoint || (!followsTruth(run) && neverMoves(reference.track))) {
    return 'Surveyed point';
  }
  return followsTruth(run) ? 'True path' : `Reference track ${reference.name}`;
}

/** Release 1.0.0 stored a surveyed point as a track with the same position at every epoch. */
function neverMoves({ latRad, lonRad }: Track): boolean {
  return latRad.every((each, row) => each === latRad[0] && lonRad[row] === lonRad[0]);
}
