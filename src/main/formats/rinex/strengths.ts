import type { ObservedEpoch } from '../../gnss/observations';

/** Most of what any receiver tracks is within these. */
const WEAK_DB_HZ = 15;
const STRONG_DB_HZ = 65;

/** RINEX 2 lets a receiver give strengths in a unit of its own. True if they were, and so became NaN. */
export function dropForeignStrengths(epochs: ObservedEpoch[]): boolean {
  let usual = 0;
  let unusual = 0;
  for (const { satellites } of epochs) {
    for (const { strengthDbHz } of satellites) {
      if (strengthDbHz < WEAK_DB_HZ || strengthDbHz > STRONG_DB_HZ) unusual++;
      else if (!Number.isNaN(strengthDbHz)) usual++;
    }
  }
  if (unusual <= usual) return false;
  for (const { satellites } of epochs) for (const each of satellites) each.strengthDbHz = NaN;
  return true;
}
