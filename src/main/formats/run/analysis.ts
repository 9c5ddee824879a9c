/**
 * A run's analysis as it is stored. Its keys are those of the JSON that commands print, so they never
 * change. Format 2 adds keys to those of format 1, and an older analysis gets them when it is read.
 */
import * as z from 'zod';
import { nameSchema } from '@shared/fields';
import { LIMITS } from '@shared/limits';
import { fields, importSchema } from '@shared/run/codecSchema';
import type { Run } from '@shared/run/run';
import type { AccuracyMeasures, RunAnalysis, SolutionSummary } from '@shared/run/summary';
import { summarizeSolution } from '../../analysis/summarize';
import { analysis1Schema, MEASURE_KEYS, type Analysis1 } from './format1';

const ACCURACY_KEYS = [
  'horizontalRmsM',
  'verticalRmsM',
  'cep50M',
  'cep95M',
  'insideEllipse',
] as const;

const measures = fields([...MEASURE_KEYS, ...ACCURACY_KEYS], z.number().nullable());

export const analysisSchema: z.ZodType<RunAnalysis> = analysis1Schema.extend({
  reference: nameSchema.optional(),
  solutions: z.array(
    analysis1Schema.shape.solutions.element.extend({
      imported: importSchema.extend({ epochs: z.int().min(1) }).optional(),
      comparedEpochs: z.int().min(0).optional(),
      measures,
      phases: z.array(z.object({ endS: z.number(), measures })).max(LIMITS.phases + 1),
    }),
  ),
});

/** An analysis of either format. */
export type StoredAnalysis = RunAnalysis | (Analysis1 & Pick<RunAnalysis, 'trial' | 'reference'>);

export function isOfFormat2(analysis: StoredAnalysis): analysis is RunAnalysis {
  return analysis.solutions.every((solution) => 'cep50M' in solution.measures);
}

const UNKNOWN: AccuracyMeasures = {
  horizontalRmsM: null,
  verticalRmsM: null,
  cep50M: null,
  cep95M: null,
  insideEllipse: null,
};

/**
 * Adds the measures that format 1 lacks, and keeps every number that was stored. They are computed
 * from `run`, and are null without it.
 */
export function completedAnalysis(stored: StoredAnalysis, run?: Run): RunAnalysis {
  if (isOfFormat2(stored)) return stored;
  const solutions = stored.solutions.map((solution, i): SolutionSummary => {
    const computed = run && summarizeSolution(run, run.solutions[i]);
    return {
      ...solution,
      ...(computed?.comparedEpochs !== undefined && { comparedEpochs: computed.comparedEpochs }),
      measures: { ...solution.measures, ...accuracyOf(computed?.measures) },
      phases: solution.phases.map((phase, j) => ({
        endS: phase.endS,
        measures: { ...phase.measures, ...accuracyOf(computed?.phases.at(j)?.measures) },
      })),
    };
  });
  return { ...stored, solutions };
}

function accuracyOf(computed = UNKNOWN): AccuracyMeasures {
  const { horizontalRmsM, verticalRmsM, cep50M, cep95M, insideEllipse } = computed;
  return { horizontalRmsM, verticalRmsM, cep50M, cep95M, insideEllipse };
}
