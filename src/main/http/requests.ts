import type { Context, MiddlewareHandler } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import * as z from 'zod';
import type { ErrorBody } from '@shared/api';
import { InputError } from '@shared/errors';
import { list, parseInput } from '@shared/fields';
import { LIMITS } from '@shared/limits';
import { parseId } from '../service/ids';

export const filtersSchema = list(
  z.string({ error: 'must be text' }),
  [1, LIMITS.filtersPerRun],
  'filters',
);

/** An object whose fields the service checks. */
export const objectSchema = z.looseObject({}, { error: 'must be an object' });

export function limitBody(maxSize: number): MiddlewareHandler {
  const body: ErrorBody = { error: `request is over ${maxSize} bytes` };
  return bodyLimit({ maxSize, onError: (context) => context.json(body, 413) });
}

export function idOf(context: Context, subject: 'run' | 'job'): number {
  return parseId(context.req.param('id') ?? '', subject);
}

export async function readBody<Body>(context: Context, schema: z.ZodType<Body>): Promise<Body> {
  const text = await context.req.text();
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    throw new InputError('request must be JSON');
  }
  return parseInput(schema, body, 'request');
}
