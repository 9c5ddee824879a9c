/** Below this the recurrence loses digits by cancellation, and the series converges quickly. */
const SERIES_LIMIT = 2;

/**
 * Computes Σₙ (−x)ⁿ/(n + order)!, accurately even as x tends to 0. For orders 0, 1 and 2 this is e⁻ˣ,
 * (1 − e⁻ˣ)/x and (x − 1 + e⁻ˣ)/x². It discretises Gauss-Markov processes, because integrating
 * e^(−βt) `order` times over Δt gives Δt^order · decayIntegral(order, βΔt).
 */
export function decayIntegral(order: number, x: number): number {
  if (Math.abs(x) < SERIES_LIMIT) {
    let term = 1;
    let sum = 1;
    for (let k = order + 1; Math.abs(term) > Number.EPSILON / 8; k++) {
      term *= -x / k;
      sum += term;
    }
    let factorial = 1;
    for (let k = 2; k <= order; k++) factorial *= k;
    return sum / factorial;
  }
  let value = Math.exp(-x);
  let inverseFactorial = 1;
  for (let k = 1; k <= order; k++) {
    value = (inverseFactorial - value) / x;
    inverseFactorial /= k;
  }
  return value;
}
