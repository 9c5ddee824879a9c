import type { RunSummary } from '@shared/run/summary';

export function originOf({ seed }: RunSummary): string {
  return seed === null ? 'RINEX' : `seed ${seed}`;
}
