import { floorIndex } from '../numbers';
import { solutionColor, type SolutionColor } from './colors';
import { mapColumns } from '../columns';
import {
  estimationErrors,
  scatterOf,
  unknownStates,
  type EstimationErrors,
  type NedColumns,
} from '../run/estimationErrors';
import type { Run } from '../run/run';
import type { Solution } from '../run/solution';
import type { RunSummary, SolutionSummary } from '../run/summary';
import type { States } from '../geodesy/track';

export interface OpenRun {
  summary: RunSummary;
  run: Run;
}

/** A solution from any run, with its columns put on the epochs of the run that is on show. */
export interface ShownSolution {
  key: string;
  label: string;
  color: SolutionColor;
  summary: SolutionSummary;
  /** Its residuals still follow the measurements of `source`. */
  solution: Solution;
  /** The truth of its own run, and its errors from that. Both are NaN where it is not known. */
  truth: States;
  errors: EstimationErrors;
  /** From the path that the views of its own run follow, which has no gaps. */
  offsetsM: NedColumns;
  /** Its offsets from its own mean. Only a station has them. */
  scatterM: NedColumns | null;
  source: Run;
  /** Puts a column of `source` on the epochs on show. */
  align: (column: Float64Array) => Float64Array;
}

export function solutionKey(runId: number, index: number): string {
  return `${runId}/${index}`;
}

export function ownSolutions(open: OpenRun): ShownSolution[] {
  return open.run.solutions.map((_, index) => showSolution(open, open, index, index));
}

export function hasTruth({ source }: ShownSolution): boolean {
  return source.truth !== undefined;
}

export function showSolution(
  host: OpenRun,
  guest: OpenRun,
  index: number,
  colorIndex: number,
): ShownSolution {
  const { run: source, summary } = guest;
  const isOwn = source === host.run;
  const align = isOwn
    ? (column: Float64Array) => column
    : aligner(source.recording.timeS, host.run.recording.timeS);
  const original = source.solutions[index];
  const { earth, timeS } = source.recording;
  const truth = mapColumns(source.truth?.states ?? unknownStates(timeS.length), align);
  const solution: Solution = {
    ...original,
    states: mapColumns(original.states, align),
    positionCovarianceM2: mapColumns(original.positionCovarianceM2, align),
    velocityCovarianceM2ps2: mapColumns(original.velocityCovarianceM2ps2, align),
    biasSigmas: mapColumns(original.biasSigmas, align),
    adaptation: mapColumns(original.adaptation, align),
    noFix: original.noFix && Uint8Array.from(align(Float64Array.from(original.noFix))),
  };
  const errors = estimationErrors(earth, truth, solution.states);
  const path = source.observation && mapColumns(source.observation.path, align);
  return {
    key: solutionKey(summary.id, index),
    label: isOwn ? original.filter : `run ${summary.id} ${original.filter}`,
    color: solutionColor(colorIndex),
    summary: summary.solutions[index],
    solution,
    truth,
    errors,
    offsetsM: (path ? estimationErrors(earth, path, solution.states) : errors).positionM,
    scatterM: source.observation?.isStation
      ? mapColumns(scatterOf(earth, original.states), align)
      : null,
    source,
    align,
  };
}

/** Each time takes the source's latest epoch, and nothing once the source has ended. */
function aligner(sourceS: Float64Array, targetS: Float64Array): ShownSolution['align'] {
  const endS = sourceS[sourceS.length - 1];
  const epochs = Int32Array.from(targetS, (timeS) =>
    timeS > endS ? -1 : floorIndex(sourceS, timeS),
  );
  return (column) => Float64Array.from(epochs, (epoch) => (epoch < 0 ? NaN : column[epoch]));
}
