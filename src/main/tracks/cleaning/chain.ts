/**
 * Separates consistent fixes from outliers. A segment is a series of fixes of which each can be
 * reached from the one before, and a chain is a series of segments of which the same holds.
 * Dynamic programming finds the chain of the greatest weight.
 */
import { splitWhere } from '@shared/numbers';

export type Reach = (from: number, to: number) => boolean;

/** A segment may be joined to any of this many segments before it, or to the best chain so far. */
const LOOKBACK = 12;
/** A rate counts as real once it has held over this many steps. */
const SUSTAINED_STEPS = 5;

interface Link {
  segment: number[];
  /** This many fixes are left out at the start of the segment. */
  trimmed: number;
  total: number;
  before?: Link;
}

/**
 * Cuts the fixes into segments wherever one cannot be reached from the last, and gives the fixes
 * of the heaviest chain. After a jump that lasts, up to half of a segment may be left out to join
 * it.
 */
export function heaviestChain(
  fixes: number[],
  canReach: Reach,
  weightOfFixIn: (segment: number[]) => number,
): number[] {
  const recent: Link[] = [];
  let best: Link | undefined;
  for (const segment of splitWhere(fixes, (from, to) => !canReach(from, to))) {
    const weight = weightOfFixIn(segment);
    const mayTrim = weight < 1 ? 1 : Math.ceil(segment.length / 2);
    let link: Link = { segment, trimmed: 0, total: weight * segment.length };
    for (const before of best ? [best, ...recent] : []) {
      const end = before.segment[before.segment.length - 1];
      let trimmed = 0;
      while (trimmed < mayTrim && !canReach(end, segment[trimmed])) trimmed++;
      const total = before.total + weight * (segment.length - trimmed);
      if (trimmed < mayTrim && total > link.total) link = { segment, trimmed, total, before };
    }
    if (recent.push(link) > LOOKBACK) recent.shift();
    if (!best || link.total > best.total) best = link;
  }

  const kept: number[][] = [];
  for (let link = best; link; link = link.before) kept.push(link.segment.slice(link.trimmed));
  return kept.reverse().flat();
}

/**
 * Gives the highest rate that holds over several steps, both step by step and overall, which a
 * jump's does not.
 */
export function sustainedRate(
  fixes: number[],
  rateOf: (from: number, to: number) => number,
): number {
  const steps = Math.min(SUSTAINED_STEPS, fixes.length - 1);
  const rates = fixes.slice(1).map((fix, i) => rateOf(fixes[i], fix));
  let max = 0;
  for (let first = 0; steps > 0 && first + steps < fixes.length; first++) {
    let min = Infinity;
    for (let step = 0; step < steps && min > max; step++) {
      min = Math.min(min, rates[first + step], rateOf(fixes[first], fixes[first + step + 1]));
    }
    max = Math.max(max, min);
  }
  return max;
}
