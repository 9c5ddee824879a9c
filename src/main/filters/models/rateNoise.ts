import type { SparseMatrix } from '../core/sparse';

/** Makes `noise` the Γ of white noise on `rate`, which is the rate of the state `value`. */
export function fillRateNoise(
  noise: SparseMatrix,
  value: number,
  rate: number,
  stepS: number,
): void {
  noise.clear();
  noise.put(value, value, (stepS * stepS * stepS) / 3);
  noise.put(rate, rate, stepS);
  noise.putPair(value, rate, (stepS * stepS) / 2);
}
