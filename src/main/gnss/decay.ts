/** Below this the recurrence cancels badly, and the series converges within SERIES_TERMS. */
const SERIES_LIMIT = 2;
const SERIES_TERMS = 24;

/**
 * Σₙ (−x)ⁿ/(n + order)!, which is e⁻ˣ, (1 − e⁻ˣ)/x, (x − 1 + e⁻ˣ)/x² and so on, accurate down to
 * x = 0. Integrating e^(−βt) `order` times over Δt gives Δt^order · decayIntegral(order, βΔt).
 */
export function decayIntegral(order: number, x: number): number {
  if (Math.abs(x) < SERIES_LIMIT) {
    let sum = 1;
    for (let n = SERIES_TERMS; n > 0; n--) sum = 1 - (x * sum) / (n + order);
    for (let k = 2; k <= order; k++) sum /= k;
    return sum;
  }
  let value = Math.exp(-x);
  let inverseFactorial = 1;
  for (let k = 1; k <= order; k++) {
    value = (inverseFactorial - value) / x;
    inverseFactorial /= k;
  }
  return value;
}
