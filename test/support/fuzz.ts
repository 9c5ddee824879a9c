import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '@shared/errors';

/** `npm run fuzz` sets both. */
export const FUZZ_SETTINGS = {
  numRuns: Number(process.env.PELORUS_FUZZ_RUNS ?? 60),
  seed: Number(process.env.PELORUS_FUZZ_SEED ?? 6),
};

const piece = fc.oneof(
  fc.uint8Array({ maxLength: 3 }),
  fc
    .constantFrom(...'0 9 - . , ; " < > \n e99 999999999999 & ]] {'.split(' '))
    .map((text) => Buffer.from(text)),
);
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), piece), { minLength: 1, maxLength: 4 });

function edited(bytes: Buffer, [place, removed, added]): Buffer {
  const at = place % Math.max(1, bytes.length);
  return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
}

export function isClear(message: string): boolean {
  return /^[^\n]{10,900}$/.test(message) && !/undefined|NaN|\[object/.test(message);
}

/** Tests that `load` takes a sample, and takes what is left of it or says in one line why not. */
export function fuzz(sample: string | Uint8Array, load: (bytes: Buffer) => unknown): void {
  const whole = Buffer.from(sample);
  const attempt = async (bytes: Buffer) => {
    try {
      await load(bytes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toSatisfy(isClear);
    }
  };
  const timeoutMs = 1000 * FUZZ_SETTINGS.numRuns;

  test('loads whole', async () => expect(await load(whole)).toBeTruthy());

  test('loads or fails clearly when cut off', { timeout: timeoutMs }, () => {
    const cut = (length: number) => attempt(whole.subarray(0, length));
    return fc.assert(fc.asyncProperty(fc.nat(whole.length), cut), FUZZ_SETTINGS);
  });

  test('loads or fails clearly when bytes are changed', { timeout: timeoutMs }, () => {
    const change = (list) => attempt(list.reduce(edited, whole));
    return fc.assert(fc.asyncProperty(edits, change), FUZZ_SETTINGS);
  });
}
