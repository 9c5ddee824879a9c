const BISECTIONS = 60;

/** The value that χ² with a whole number of degrees of freedom stays below with `probability`. */
export function chiSquaredQuantile(probability: number, degrees: number): number {
  const shape = degrees / 2;
  // ln Γ(shape + 1), by Γ(s + 1) = s Γ(s) down to Γ(1) = 1 or Γ(½) = √π.
  let logFactorial = degrees % 2 === 0 ? 0 : Math.log(Math.PI) / 2;
  for (let s = shape; s > 0; s--) logFactorial += Math.log(s);

  let low = 0;
  let high = degrees + 12 * Math.sqrt(degrees) + 60;
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2;
    if (lowerGamma(shape, middle / 2, logFactorial) < probability) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The 2.5 % and 97.5 % quantiles of χ², between which 95 % of it lies. */
export function chiSquaredBounds(degrees: number): [lower: number, upper: number] {
  return [chiSquaredQuantile(0.025, degrees), chiSquaredQuantile(0.975, degrees)];
}

/** The regularised incomplete gamma function P(s, x), by its series (DLMF 8.7.1). */
function lowerGamma(s: number, x: number, logFactorial: number): number {
  let term = 1;
  let sum = 1;
  for (let n = 1; term > sum * Number.EPSILON; n++) {
    term *= x / (s + n);
    sum += term;
  }
  return sum * Math.exp(s * Math.log(x) - x - logFactorial);
}
