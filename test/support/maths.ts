import { expect } from 'vitest';

export const DEG = Math.PI / 180;

export function mean(values: ArrayLike<number>): number {
  return Array.from(values).reduce((sum, value) => sum + value, 0) / values.length;
}

export function rms(values: ArrayLike<number>): number {
  return Math.sqrt(mean(Array.from(values, (value) => value * value)));
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/** NaN if any difference is NaN, which then fails every comparison. */
export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  expect(a.length).toBe(b.length);
  return Array.from(a).reduce((largest, value, i) => Math.max(largest, Math.abs(value - b[i])), 0);
}

export function expectWithin(
  actual: number,
  expected: number,
  tolerance: number,
  label = '',
): void {
  expect(Math.abs(actual - expected), `${label} is ${actual}, not ${expected}`).toBeLessThanOrEqual(
    tolerance,
  );
}

export function expectShare(actual: number, expected: number, share: number, label = ''): void {
  expectWithin(actual, expected, share * Math.abs(expected), label);
}

/** Simpson's rule. */
export function integrate(
  f: (x: number) => number,
  from: number,
  to: number,
  panels = 400,
): number {
  const h = (to - from) / panels;
  let sum = 0;
  for (let i = 0; i < panels; i++) {
    sum += f(from + i * h) + 4 * f(from + (i + 0.5) * h) + f(from + (i + 1) * h);
  }
  return (sum * h) / 6;
}
