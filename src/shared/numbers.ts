export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}

/** Gives the same angle, from −π to π. */
export function wrapAngle(angleRad: number): number {
  return angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));
}

/** The index of the last element that is at most `value`, or 0 if there is none. */
export function floorIndex(ascending: Float64Array, value: number): number {
  let low = 0;
  let high = ascending.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function nearestIndex(ascending: Float64Array, value: number): number {
  const before = floorIndex(ascending, value);
  const after = Math.min(before + 1, ascending.length - 1);
  return value - ascending[before] <= ascending[after] - value ? before : after;
}

/** The quantile of the nearest rank, for a share from 0 to 1. It is NaN if there are no values. */
export function quantile(values: Float64Array, share: number): number {
  return values.length > 0 ? values.toSorted()[Math.round(share * (values.length - 1))] : NaN;
}

/**
 * The quantile of sorted values, interpolated between the two nearest ranks (Hyndman and Fan's type
 * 7).
 */
export function interpolatedQuantile(ascending: Float64Array, share: number): number {
  const rank = share * (ascending.length - 1);
  const [below, above] = [ascending[Math.floor(rank)], ascending[Math.ceil(rank)]];
  return below + (rank % 1) * (above - below);
}

/**
 * The median difference between the neighbours of a rising column. It is NaN for a single value.
 */
export function medianStep(values: Float64Array): number {
  return quantile(
    values.subarray(1).map((each, i) => each - values[i]),
    0.5,
  );
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The number that `text` spells, or else the text, for a schema to refuse. */
export function numberOrText(text: string): number | string {
  return DECIMAL.test(text.trim()) ? Number(text) : text;
}

/** The largest of 1, 2, 5, 10, 20 and so on (or their tenths) that is at most `value`. */
export function roundStep(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([5, 2].find((step) => step * decade <= value) ?? 1);
}

/** Round, evenly spaced numbers from `min` to `max`, in at most `maxSteps` steps. */
export function roundSteps(min: number, max: number, maxSteps: number): number[] {
  // Round steps are up to 2.5 times apart, so this one is not below the smallest that is allowed.
  const step = roundStep((2.499 * (max - min)) / maxSteps);
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, i) => (first + i) * step);
}

/** Splits a list between each two neighbours for which `isBreak` holds. */
export function splitWhere(
  items: readonly number[],
  isBreak: (before: number, after: number) => boolean,
): number[][] {
  const runs: number[][] = [];
  items.forEach((item, i) => {
    if (i === 0 || isBreak(items[i - 1], item)) runs.push([]);
    runs[runs.length - 1].push(item);
  });
  return runs;
}

export function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

/** JSON has null for a value that does not exist. */
export function orNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

/**
 * Replaces each NaN by the line between the values either side, or at an end by the nearest value.
 */
export function fillGaps(values: Float64Array, along: Float64Array): void {
  let before = -1;
  values.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    for (let gap = before + 1; gap < i; gap++) {
      const share = (along[gap] - along[before]) / (along[i] - along[before]) || 0;
      values[gap] = before < 0 ? value : values[before] + share * (value - values[before]);
    }
    before = i;
  });
  values.fill(values[before], before + 1);
}
