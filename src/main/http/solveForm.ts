import * as z from 'zod';
import { InputError } from '@shared/errors';
import { group, nameSchema } from '@shared/fields';
import { LIMITS, tooLarge } from '@shared/limits';
import { maskSchema } from '@shared/sky/planning';
import { baseName } from '@shared/text';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import type { NamedBytes, SolveInput } from '../formats/readSolveFiles';
import { checkFileCount, parsePoint, planSolve, type SolvePlan } from '../service/solvePlan';
import { filtersSchema, parseRequestPart } from './requests';

export const solveRequestSchema = group({
  filters: filtersSchema.optional(),
  maskDeg: maskSchema,
  hasAtmosphere: z.boolean({ error: 'must be true or false' }).optional(),
  truthPoint: z.string({ error: 'must be text' }).optional(),
  truthOptions: trackOptionsSchema.optional(),
  name: nameSchema.optional(),
});

export interface SolveForm {
  bytes: Uint8Array<ArrayBuffer>;
  /** It names the boundary between the parts. */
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
