/** The schemas of requests, and the reading of their JSON, uploaded files and multipart forms. */
import type { Context } from 'hono';
import * as z from 'zod';
import { InputError } from '@shared/errors';
import { EXPERIMENT_TITLES, type ExperimentKind } from '@shared/experiments/experiment';
import { group, list, nameSchema, parseInput, seedSchema, workersSchema } from '@shared/fields';
import { LIMITS, tooLarge } from '@shared/limits';
import {
  satellitesOutSchema,
  scenarioSchema,
  skyOrNameSchema,
  type Scenario,
} from '@shared/scenario/scenario';
import { maskSchema } from '@shared/sky/planning';
import { checkNesting, baseName } from '@shared/text';
import { utcSchema } from '@shared/time/utc';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import type { FileInput } from '../formats/readFile';
import type { NamedBytes, SolveInput } from '../formats/readSolveFiles';
import { parseId, type IdSubject } from '../service/inputs';
import { builtInScenario } from '../service/scenarios';
import { checkFileCount, parsePoint, planSolve, type SolvePlan } from '../service/solvePlan';
import { readBytes } from './bodies';

export const stringSchema = z.string({ error: 'must be text' });

export const filtersSchema = list(stringSchema, [1, LIMITS.filtersPerRun], 'filters');

/** This accepts any object, whose fields are checked later. */
export const objectSchema = z.looseObject({}, { error: 'must be an object' });

const flightFields = {
  scenario: z
    .union([z.string(), objectSchema], { error: 'must be a name or a scenario' })
    .optional(),
  sky: skyOrNameSchema.optional(),
  receiver: stringSchema.optional(),
  startUtc: utcSchema.optional(),
  satellitesOut: satellitesOutSchema.optional(),
  filters: filtersSchema.optional(),
  assignments: z.array(stringSchema, { error: 'must be a list of PATH=VALUE' }).optional(),
  name: nameSchema.optional(),
};

export const runRequestSchema = group({ ...flightFields, seed: seedSchema.optional() });

const KINDS = Object.keys(EXPERIMENT_TITLES) as ExperimentKind[];

export const experimentRequestSchema = group({
  kind: z.enum(KINDS, { error: `must be one of ${KINDS.join(', ')}` }),
  ...flightFields,
  seeds: stringSchema.optional(),
  vary: list(stringSchema, [1, 2], 'parameters').optional(),
  workers: workersSchema.optional(),
});

export const trialRequestSchema = group({
  filter: stringSchema,
  assignments: flightFields.assignments.default([]),
  seed: seedSchema,
});

export function requestedScenario(scenario: string | object | undefined): Scenario {
  if (typeof scenario === 'object') return parseInput(scenarioSchema, scenario, 'scenario');
  return builtInScenario(scenario);
}

export function idOf(context: Context, subject: IdSubject): number {
  return parseId(context.req.param('id') ?? '', subject);
}

/** Reads a body that is one data file, with the query's `options` on how to read it. */
export async function readUploadedFile(context: Context, name = ''): Promise<FileInput> {
  const bytes = await readBytes(context, LIMITS.dataFileBytes);
  const json = context.req.query('options') ?? '{}';
  const options = parseRequestPart(json, trackOptionsSchema, 'options');
  return { bytes, fileName: baseName(name), options };
}

/** Reads a small JSON body. One that may carry a scenario is parsed in a worker instead. */
export async function readBody<Body>(context: Context, schema: z.ZodType<Body>): Promise<Body> {
  return parseBody(await readBytes(context, LIMITS.requestBodyBytes), schema);
}

export function parseBody<Body>(bytes: Uint8Array, schema: z.ZodType<Body>): Body {
  return parseRequestPart(new TextDecoder().decode(bytes), schema, 'request');
}

function parseRequestPart<Value>(json: string, schema: z.ZodType<Value>, subject: string): Value {
  checkNesting(json, subject);
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    throw new InputError(`${subject} must be JSON`);
  }
  return parseInput(schema, value, subject);
}

export const solveRequestSchema = group({
  filters: filtersSchema.optional(),
  maskDeg: maskSchema,
  hasAtmosphere: z.boolean({ error: 'must be true or false' }).optional(),
  truthPoint: stringSchema.optional(),
  truthOptions: trackOptionsSchema.optional(),
  name: nameSchema.optional(),
});

export interface SolveForm {
  bytes: Uint8Array<ArrayBuffer>;
  /** The Content-Type header names the boundary between the parts. */
  contentType: string;
}

export async function planSolveForm({ bytes, contentType }: SolveForm): Promise<SolvePlan> {
  const body = new Response(bytes, { headers: { 'Content-Type': contentType } });
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- It blocks its thread, and this is a worker.
  const form = await body.formData().catch(() => {
    throw new InputError('request must be a multipart form');
  });
  const json = form.get('request') ?? '{}';
  const {
    truthPoint,
    truthOptions = {},
    ...settings
  } = parseRequestPart(
    typeof json === 'string' ? json : await json.text(),
    solveRequestSchema,
    'request',
  );
  const parts = form.getAll('file');
  checkFileCount(parts.length);
  const files = await Promise.all(parts.map((part) => namedBytes(part, 'file')));

  const truthParts = form.getAll('truth');
  if (truthParts.length + Number(truthPoint !== undefined) > 1) {
    throw new InputError('give one truth: a point or a file');
  }
  let truth: SolveInput['truth'];
  if (truthPoint !== undefined) truth = parsePoint(truthPoint);
  if (truthParts.length > 0) {
    truth = { ...(await namedBytes(truthParts[0], 'truth')), options: truthOptions };
  }
  return planSolve({ ...settings, files, truth });
}

async function namedBytes(part: File | string, partName: string): Promise<NamedBytes> {
  if (typeof part === 'string') {
    throw new InputError(`${partName} must be an uploaded file, not text or a path`);
  }
  const fileName = baseName(part.name);
  if (part.size > LIMITS.dataFileBytes) throw tooLarge(fileName, 'is');
  return { fileName, bytes: new Uint8Array(await part.arrayBuffer()) };
}
