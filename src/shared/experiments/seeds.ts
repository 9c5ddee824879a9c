import { InputError, quote } from '../errors';
import { LIMITS } from '../limits';

/** Both ends are included. */
export interface SeedRange {
  first: number;
  last: number;
}

export function countSeeds({ first, last }: SeedRange): number {
  return last - first + 1;
}

export function formatSeeds({ first, last }: SeedRange): string {
  return first === last ? String(first) : `${first}-${last}`;
}

/** Reads FIRST-LAST, or one seed. */
export function parseSeeds(text: string): SeedRange {
  const refuse = (rule: string): InputError => new InputError(`seeds ${rule}; got ${quote(text)}`);
  const match = /^(\d+)(?: *[-–] *(\d+))?$/.exec(text.trim());
  if (!match) throw refuse(`must be FIRST-LAST, as in 1-100, with 1 to ${LIMITS.trials} seeds`);

  const [, firstText, lastText = firstText] = match;
  const range = { first: Number(firstText), last: Number(lastText) };
  const count = countSeeds(range);
  if (count < 1 || count > LIMITS.trials) {
    throw refuse(`must be a rising range of 1 to ${LIMITS.trials} seeds`);
  }
  if (range.last > LIMITS.seed) throw refuse(`must be at most ${LIMITS.seed}`);
  return range;
}
