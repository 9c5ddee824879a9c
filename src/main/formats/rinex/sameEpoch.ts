/** Two records that have the same time: parts of one epoch, a repeat, or two receivers. */
import type { RawObservation, ObservedEpoch } from '../../gnss/observations';

/** Two conversions of one log agree within this, even if they took different codes. */
const SAME_RANGE_M = 5;

export function disagree(first: ObservedEpoch, second: ObservedEpoch): boolean {
  return first.satellites.some(({ id, pseudorangeM }) =>
    second.satellites.some(
      (each) => each.id === id && Math.abs(each.pseudorangeM - pseudorangeM) > SAME_RANGE_M,
    ),
  );
}

/** The satellites of both. Undefined if the second only repeats the first, or contradicts it. */
export function joinParts(
  first: ObservedEpoch,
  second: ObservedEpoch,
): RawObservation[] | undefined {
  const known = new Set(first.satellites.map(({ id }) => id));
  const added = second.satellites.filter(({ id }) => !known.has(id));
  // A part that has only other systems is empty here.
  const isRepeat = added.length === 0 && second.satellites.length > 0;
  return isRepeat || disagree(first, second) ? undefined : [...first.satellites, ...added];
}
