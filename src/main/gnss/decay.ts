/** Below this the recurrence cancels badly, and the series converges quickly. */
const SERIES_LIMIT = 2;

/**
 * Σₙ (−x)ⁿ/(n + order)!, which is e⁻ˣ, (1 − e⁻ˣ)/x, (x − 1 + e⁻ˣ)/x² and so on, accurate down to
 * x = 0. Integrating e^(−βt) `order` times over Δt gives Δt^order · decayIntegral(order, βΔt).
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
