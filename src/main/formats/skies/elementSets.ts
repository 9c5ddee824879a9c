/** What the readers of TLE and OMM share. */
import { elementSetSchema, type ElementSet } from '@shared/scenario/orbitElements';
import { tidyName } from '@shared/text';
import { believableMs, isoTime } from '@shared/time/utc';
import type { Skips } from '../text/lines';

export interface NamedElements {
  name: string;
  elements: ElementSet;
}

export type ElementValues = Record<Exclude<keyof ElementSet, 'epochUtc'> | 'epochMs', number>;

/** Empty, with a skip, if the values are missing or impossible. */
export function setOf(
  name: string,
  { epochMs, ...values }: ElementValues,
  line: number | undefined,
  skips: Skips,
): NamedElements[] {
  if (Number.isNaN(believableMs(epochMs))) {
    skips.add('an epoch that is not a year, month, day and time', line);
    return [];
  }
  const { data: elements } = elementSetSchema.safeParse({ epochUtc: isoTime(epochMs), ...values });
  if (!elements) skips.add('missing or impossible values', line);
  return elements ? [{ name: tidyName(name), elements }] : [];
}
