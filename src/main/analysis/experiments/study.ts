/** Sets our spreads beside the tables of Kruczynski (1977). */
import type { SolutionSpread, SpanSpread, Spread } from '@shared/experiments/spread';
import {
  REPRODUCED_SHARE,
  type Disagreement,
  type PrintedFigures,
  type StudyResult,
} from '@shared/experiments/study';
import { STUDY_MEASURE_NAMES, type StudyMeasureName } from '@shared/run/summary';
import printedCases from '../../../../resources/study/cases.json';
import printedRows from '../../../../resources/study/first-phase.json';
import notes from '../../../../resources/study/notes.json';
import secondImplementation from '../../../../resources/study/second-implementation.json';

export const FIRST_PHASE_END_S = 598.75;
export const STUDY_CASES = printedCases.cases.map(({ filter }) => filter);
export const STUDY_ROWS = printedRows.rows.map(({ filter }) => filter);

/**
 * Our median agrees with the second implementation if it is within this share of that one's median,
 * or between its p10 and p90.
 */
const AGREED_SHARE = 0.1;

/** `cases` and `rows` are in the order of STUDY_CASES and STUDY_ROWS. */
export function compareWithStudy(cases: SolutionSpread[], rows: SolutionSpread[]): StudyResult {
  return {
    kind: 'study',
    cases: cases.map((ours, i) => {
      const { table, phases: printed } = printedCases.cases[i];
      const phases = ours.phases.map((phase, j) => ({
        ...phase,
        printed: judge(printed[j] ?? [], phase),
        divergedInPrint: printed[j] === null,
      }));
      return { ...ours, table, phases };
    }),
    sweeps: rows.map((ours, i) => {
      const { table, figures } = printedRows.rows[i];
      return { ...ours, table, printed: judge(figures, ours) };
    }),
    notes,
    secondImplementation: compareWithSecond(cases),
  };
}

/** `values` are in the order of STUDY_MEASURE_NAMES. */
function judge(values: (number | null)[], { measures }: SpanSpread): PrintedFigures {
  const printed: PrintedFigures = {};
  values.forEach((value, i) => {
    const name = STUDY_MEASURE_NAMES[i];
    if (value === null) return;
    printed[name] = { value, isReproduced: agrees(value, measures[name], REPRODUCED_SHARE) };
  });
  return printed;
}

/** Null stands for a divergence, which ranks above any figure. */
function agrees(value: number | null, spread: Omit<Spread, 'mean'>, share: number): boolean {
  const rank = (each: number | null): number => each ?? Infinity;
  const isBetween = rank(spread.p10) <= rank(value) && rank(value) <= rank(spread.p90);
  const isNear = Math.abs(rank(value) / rank(spread.median) - 1) <= share;
  return isBetween || isNear;
}

function compareWithSecond(cases: SolutionSpread[]): StudyResult['secondImplementation'] {
  const measures = secondImplementation.measures as StudyMeasureName[];
  const pairs = secondImplementation.rows.flatMap(({ filter, phase, percentiles }) => {
    const ours = cases[STUDY_CASES.indexOf(filter)];
    const span = phase === null ? ours : ours.phases[phase - 1];
    return percentiles.map(([p10, median, p90], i): Disagreement => ({
      filter,
      phase,
      measure: measures[i],
      median: span.measures[measures[i]].median,
      theirs: { p10, median, p90 },
    }));
  });
  return {
    compared: pairs.length,
    disagreements: pairs.filter(({ median, theirs }) => !agrees(median, theirs, AGREED_SHARE)),
  };
}
