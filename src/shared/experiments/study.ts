/** Kruczynski's printed tables beside ours. */
import type { StudyMeasureName } from '../run/summary';
import type { PhaseSpread, SolutionSpread, Spread } from './spread';

/** A printed figure is reproduced between our p10 and p90, or within this share of our median. */
export const REPRODUCED_SHARE = 0.12;

/** With fewer seeds, p10 and p90 are little more than the extremes of a small sample. */
export const FEW_SEEDS = 20;
export const FEW_SEEDS_WARNING =
  'So few seeds give too narrow a range, and many printed figures fall outside it by chance.';

/** It has only the figures that are legible in the dissertation. */
export type PrintedFigures = Partial<
  Record<StudyMeasureName, { value: number; isReproduced: boolean }>
>;

export interface StudyPhase extends PhaseSpread {
  printed: PrintedFigures;
  divergedInPrint: boolean;
}

export interface StudyCase extends SolutionSpread {
  table: string;
  phases: StudyPhase[];
}

/** A row of the tests over the first 598.75 s. */
export interface StudyRow extends SolutionSpread {
  table: string;
  printed: PrintedFigures;
}

/** A known difference from the print, with what is known of its cause. */
export interface StudyNote {
  text: string;
  /** The presets and the tables of first-phase tests that it concerns. */
  cases: string[];
  tables: string[];
}

export interface Disagreement {
  filter: string;
  /** Phases are counted from 1, and null stands for the whole flight. */
  phase: number | null;
  measure: StudyMeasureName;
  median: number | null;
  theirs: Omit<Spread, 'mean'>;
}

export interface StudyResult {
  kind: 'study';
  cases: StudyCase[];
  sweeps: StudyRow[];
  notes: StudyNote[];
  /** Our medians against the percentiles of a second, independent implementation. */
  secondImplementation: { compared: number; disagreements: Disagreement[] };
}

export interface Tally {
  reproduced: number;
  printed: number;
}

/** Counts the printed figures, and those that are reproduced, of one measure or of all. */
export function tally(spans: { printed: PrintedFigures }[], measure?: StudyMeasureName): Tally {
  const figures = spans.flatMap(({ printed }) =>
    measure ? (printed[measure] ?? []) : Object.values(printed),
  );
  return {
    reproduced: figures.filter(({ isReproduced }) => isReproduced).length,
    printed: figures.length,
  };
}
