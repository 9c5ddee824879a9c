/**
 * An experiment file keeps an experiment that could not be saved, until it is imported. It is the
 * line "PELORUS EXPERIMENT 1", then the packed experiment in gzip, whose CRC guards it.
 */
import { gunzipSync, gzipSync } from 'node:zlib';
import * as z from 'zod';
import { InputError } from '@shared/errors';
import {
  EXPERIMENT_TITLES,
  type ExperimentKind,
  type ExperimentResult,
  type ExperimentSummary,
} from '@shared/experiments/experiment';
import { nameSchema, seedSchema } from '@shared/fields';
import { pack, unpack } from '@shared/pack';
import { scenarioSchema, type Scenario } from '@shared/scenario/scenario';

const FIRST_LINE = Buffer.from('PELORUS EXPERIMENT 1\n');
/** The largest experiment that the limits allow packs to under half of this. */
const MAX_BYTES = 500_000_000;

export type ExperimentContents = { scenario: Scenario } & ExperimentResult;

export interface StoredExperiment {
  summary: Omit<ExperimentSummary, 'id'>;
  contents: ExperimentContents;
}

export const experimentSummarySchema: z.ZodType<StoredExperiment['summary']> = z.object({
  kind: z.enum(Object.keys(EXPERIMENT_TITLES) as ExperimentKind[]),
  name: nameSchema,
  createdAt: z.iso.datetime(),
  seeds: z.object({ first: seedSchema, last: seedSchema }),
  trials: z.int().positive(),
  filters: z.array(nameSchema),
});

const objects = z.array(z.looseObject({}));
const spreads = z.array(
  z.looseObject({
    filter: nameSchema,
    assignments: z.array(z.string()),
    measures: z.looseObject({}),
    phases: objects,
  }),
);

/** Only the outline of each kind of result is checked. The statistics in it are taken as they are. */
const resultSchema = z.discriminatedUnion('kind', [
  z.looseObject({
    kind: z.literal('montecarlo'),
    solutions: spreads,
    details: z.object({ timeS: z.instanceof(Float64Array), solutions: objects }),
  }),
  z.looseObject({ kind: z.literal('sweep'), axes: objects, solutions: spreads }),
  z.looseObject({ kind: z.literal('study'), cases: spreads, sweeps: spreads, notes: objects }),
  z.looseObject({ kind: z.literal('allan'), tauS: z.array(z.number()), clocks: objects }),
]);

export function isExperimentContents(value: unknown): value is ExperimentContents {
  return (
    resultSchema.safeParse(value).success &&
    z.object({ scenario: scenarioSchema }).safeParse(value).success
  );
}

export function writeExperimentFile(experiment: StoredExperiment): Uint8Array {
  return Buffer.concat([FIRST_LINE, gzipSync(pack(experiment), { level: 1 })]);
}

export function isExperimentFile(bytes: Uint8Array): boolean {
  return FIRST_LINE.equals(bytes.subarray(0, FIRST_LINE.length));
}

export function readExperimentFile(bytes: Uint8Array, fileName: string): StoredExperiment {
  if (!isExperimentFile(bytes)) throw new InputError(`${fileName} is not an experiment file`);
  try {
    const packed = gunzipSync(bytes.subarray(FIRST_LINE.length), { maxOutputLength: MAX_BYTES });
    const { summary, contents } = z
      .object({ summary: experimentSummarySchema, contents: z.unknown() })
      .parse(unpack(packed));
    if (isExperimentContents(contents) && contents.kind === summary.kind) {
      return { summary, contents };
    }
  } catch {
    // Whatever is wrong with it, the remedy is the same.
  }
  throw new InputError(`${fileName} is damaged; run the experiment again`);
}
