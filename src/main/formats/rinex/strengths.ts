import type { ObservedEpoch } from '../../gnss/observations';

/** Most of what any receiver tracks is within these. */
const WEAK_DB_HZ = 15;
const STRONG_DB_HZ = 65;

/** RINEX 2 lets a receiver give strengths in a unit of its own. True if they were, and so became NaN. */
export function dropForeignStrengths(epochs: ObservedEpoch[]): boolean {
  let usual = 0;
  let unusual = 0;
  for (const { satellites } of epochs) {
    for (const { cn0DbHz } of satellites) {
      if (cn0DbHz < WEAK_DB_HZ || cn0DbHz > STRONG_DB_HZ) unusual++;
      else if (!Number.isNaN(cn0DbHz)) usual++;
    }
  }
  if (unusual <= usual) return false;
  for (const { satellites } of epochs) for (const each of satellites) each.cn0DbHz = NaN;
  return true;
}
