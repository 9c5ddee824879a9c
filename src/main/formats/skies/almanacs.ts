/** What the readers of YUMA and SEM share. */
import { almanacEntrySchema, type AlmanacEntry } from '@shared/scenario/orbitElements';
import { satelliteId } from '@shared/scenario/sky';
import type { Skips } from '../text/lines';

export interface AlmanacRecord {
  id: string;
  isHealthy: boolean;
  entry: AlmanacEntry;
}

export type AlmanacFields = Partial<Record<keyof AlmanacEntry | 'prn' | 'health', number>>;

const FIRST_QZSS_PRN = 193;

/** Empty, with a skip, if the values are missing or impossible. */
export function recordOf(
  { prn = NaN, health = NaN, ...fields }: AlmanacFields,
  line: number,
  skips: Skips,
): AlmanacRecord[] {
  const { data: entry } = almanacEntrySchema.safeParse(fields);
  const isQzss = prn >= FIRST_QZSS_PRN;
  const number = isQzss ? prn - FIRST_QZSS_PRN + 1 : prn;
  if (
    !entry ||
    !Number.isInteger(health) ||
    !Number.isInteger(number) ||
    number < 1 ||
    number > 63
  ) {
    skips.add('missing or impossible values', line);
    return [];
  }
  return [{ id: satelliteId(isQzss ? 'J' : 'G', number), isHealthy: health === 0, entry }];
}
