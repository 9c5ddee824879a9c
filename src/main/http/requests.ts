import type { Context } from 'hono';
import * as z from 'zod';
import { InputError } from '@shared/errors';
import { EXPERIMENT_TITLES, type ExperimentKind } from '@shared/experiments/experiment';
import { group, list, nameSchema, parseInput, seedSchema, workersSchema } from '@shared/fields';
import { LIMITS } from '@shared/limits';
import { checkNesting } from '@shared/nesting';
import {
  satellitesOutSchema,
  scenarioSchema,
  skyOrNameSchema,
  type Scenario,
} from '@shared/scenario/scenario';
import { utcSchema } from '@shared/time/utc';
import { parseId, type IdSubject } from '../service/ids';
import { builtInScenario } from '../service/scenarios';
import { readBytes } from './bodies';

const text = z.string({ error: 'must be text' });

export const filtersSchema = list(text, [1, LIMITS.filtersPerRun], 'filters');

/** An object whose fields the service checks. */
export const objectSchema = z.looseObject({}, { error: 'must be an object' });

const flightFields = {
  scenario: z
    .union([z.string(), objectSchema], { error: 'must be a name or a scenario' })
    .optional(),
  sky: skyOrNameSchema.optional(),
  receiver: text.optional(),
  startUtc: utcSchema.optional(),
  satellitesOut: satellitesOutSchema.optional(),
  filters: filtersSchema.optional(),
  assignments: z.array(text, { error: 'must be a list of PATH=VALUE' }).optional(),
  name: nameSchema.optional(),
};

export const runRequestSchema = group({ ...flightFields, seed: seedSchema.optional() });

const KINDS = Object.keys(EXPERIMENT_TITLES) as ExperimentKind[];

export const experimentRequestSchema = group({
  kind: z.enum(KINDS, { error: `must be one of ${KINDS.join(', ')}` }),
  ...flightFields,
  seeds: text.optional(),
  vary: list(text, [1, 2], 'parameters').optional(),
  workers: workersSchema.optional(),
});

export const trialRequestSchema = group({
  filter: text,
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

/** For a small body. One that may carry a scenario is parsed in a worker. */
export async function readBody<Body>(context: Context, schema: z.ZodType<Body>): Promise<Body> {
  return parseBody(await readBytes(context, LIMITS.requestBodyBytes), schema);
}

export function parseBody<Body>(bytes: Uint8Array, schema: z.ZodType<Body>): Body {
  return parseRequestPart(new TextDecoder().decode(bytes), schema, 'request');
}

export function parseRequestPart<Value>(
  json: string,
  schema: z.ZodType<Value>,
  subject: string,
): Value {
  checkNesting(json, subject);
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    throw new InputError(`${subject} must be JSON`);
  }
  return parseInput(schema, value, subject);
}
