/** Finds the fixes that agree with one another, among some that do not. */
import { splitWhere } from '@shared/numbers';

export type Reach = (from: number, to: number) => boolean;

/** A stretch is tried after this many before it, and after the best chain so far. */
const LOOKBACK = 12;
/** A rate counts as real once it has held over this many steps. */
const SUSTAINED_STEPS = 5;

interface Link {
  stretch: number[];
  /** How many of its first fixes are left out. */
  trimmed: number;
  total: number;
  before?: Link;
}

/**
 * Cuts the fixes into stretches wherever one cannot be reached from the last, and keeps the heaviest
 * chain of stretches that can. After a jump that lasts, up to half a stretch is given up to join it.
 */
export function heaviestChain(
  fixes: number[],
  canReach: Reach,
  weightOfFixIn: (stretch: number[]) => number,
): number[] {
  const recent: Link[] = [];
  let best: Link | undefined;
  for (const stretch of splitWhere(fixes, (from, to) => !canReach(from, to))) {
    const weight = weightOfFixIn(stretch);
    const mayTrim = weight < 1 ? 1 : Math.ceil(stretch.length / 2);
    let link: Link = { stretch, trimmed: 0, total: weight * stretch.length };
    for (const before of best ? [best, ...recent] : []) {
      const end = before.stretch[before.stretch.length - 1];
      let trimmed = 0;
      while (trimmed < mayTrim && !canReach(end, stretch[trimmed])) trimmed++;
      const total = before.total + weight * (stretch.length - trimmed);
      if (trimmed < mayTrim && total > link.total) link = { stretch, trimmed, total, before };
    }
    if (recent.push(link) > LOOKBACK) recent.shift();
    if (!best || link.total > best.total) best = link;
  }

  const kept: number[][] = [];
  for (let link = best; link; link = link.before) kept.push(link.stretch.slice(link.trimmed));
  return kept.reverse().flat();
}

/** The highest rate that holds over each of several steps and from their start, as that of no jump does. */
export function sustainedRate(
  fixes: number[],
  rateOf: (from: number, to: number) => number,
): number {
  const steps = Math.min(SUSTAINED_STEPS, fixes.length - 1);
  const rates = fixes.slice(1).map((fix, i) => rateOf(fixes[i], fix));
  let most = 0;
  for (let first = 0; steps > 0 && first + steps < fixes.length; first++) {
    let least = Infinity;
    for (let step = 0; step < steps && least > most; step++) {
      least = Math.min(least, rates[first + step], rateOf(fixes[first], fixes[first + step + 1]));
    }
    most = Math.max(most, least);
  }
  return most;
}
