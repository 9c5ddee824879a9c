import type { ObservedEpoch } from '../../gnss/observations';

const NEAR_S = 600;
/** An end has a neighbour on one side only, and may follow a real gap. */
const FAR_FROM_END_S = 86_400;

/** Whether an epoch's date is damaged: far from those around it in the file, which agree. */
export function isStray(epochs: ObservedEpoch[], index: number): boolean {
  const last = epochs.length - 1;
  if (last < 2) return false;
  const apartS = (a: number, b: number): number => Math.abs(epochs[a].gpsS - epochs[b].gpsS);
  if (index === 0) return apartS(0, 1) > FAR_FROM_END_S && apartS(1, 2) < NEAR_S;
  if (index === last) {
    return apartS(last, last - 1) > FAR_FROM_END_S && apartS(last - 1, last - 2) < NEAR_S;
  }
  return apartS(index - 1, index + 1) < NEAR_S && apartS(index, index - 1) > 2 * NEAR_S;
}
