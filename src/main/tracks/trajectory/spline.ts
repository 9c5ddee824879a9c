/** A natural cubic spline is held as its value and derivatives at each of its times. */
export interface Spline {
  value: Float64Array;
  rate: Float64Array;
  acceleration: Float64Array;
}

/**
 * Finds the curve f that minimises Σ (y − f)²/σ² + ∫ f″² dt/q, which is the most likely one if its
 * acceleration is white with density q. By Reinsch (1967), (R + QᵀDQ) f″ = Qᵀy and f = y − DQ f″,
 * where Q takes differences of slopes and D = σ²/q.
 */
export function smoothingSpline(
  timeS: Float64Array,
  y: Float64Array,
  sigma: Float64Array,
  density: number,
): Spline {
  const last = timeS.length - 1;
  const stepS = (i: number): number => timeS[i + 1] - timeS[i];
  const slope = (of: Float64Array, i: number): number =>
    i < 0 || i >= last ? 0 : (of[i + 1] - of[i]) / stepS(i);
  const d = sigma.map((each) => each ** 2 / density);

  // The matrix is symmetric with five bands, of which these are the upper three. Its end rows hold
  // f″ at 0.
  const diagonal = new Float64Array(last + 1).fill(1);
  const first = new Float64Array(last + 1);
  const second = new Float64Array(last + 1);
  const acceleration = new Float64Array(last + 1);
  for (let i = 1; i < last; i++) {
    const [before, after] = [1 / stepS(i - 1), 1 / stepS(i)];
    const bending = d[i - 1] * before ** 2 + d[i] * (before + after) ** 2 + d[i + 1] * after ** 2;
    diagonal[i] = (stepS(i - 1) + stepS(i)) / 3 + bending;
    acceleration[i] = slope(y, i) - slope(y, i - 1);
    if (i + 1 === last) break;
    const next = 1 / stepS(i + 1);
    first[i] = stepS(i) / 6 - after * (d[i] * (before + after) + d[i + 1] * (after + next));
    if (i + 2 < last) second[i] = d[i + 1] * after * next;
  }
  solveBands(diagonal, first, second, acceleration);

  const value = y.map(
    (each, i) => each - d[i] * (slope(acceleration, i) - slope(acceleration, i - 1)),
  );
  const rate = value.map((_, i) =>
    i < last
      ? slope(value, i) - (stepS(i) * (2 * acceleration[i] + acceleration[i + 1])) / 6
      : slope(value, i - 1) + (stepS(i - 1) * acceleration[i - 1]) / 6,
  );
  return { value, rate, acceleration };
}

/**
 * Solves a symmetric positive definite band system by Gaussian elimination. `x` starts as its right
 * side.
 */
function solveBands(
  diagonal: Float64Array,
  first: Float64Array,
  second: Float64Array,
  x: Float64Array,
): void {
  const last = x.length - 1;
  for (let i = 1; i < last - 1; i++) {
    diagonal[i + 1] -= first[i] ** 2 / diagonal[i];
    first[i + 1] -= (first[i] * second[i]) / diagonal[i];
    x[i + 1] -= (first[i] * x[i]) / diagonal[i];
    diagonal[i + 2] -= second[i] ** 2 / diagonal[i];
    x[i + 2] -= (second[i] * x[i]) / diagonal[i];
  }
  for (let i = last - 1; i > 0; i--) {
    const beyond = i + 2 <= last ? second[i] * x[i + 2] : 0;
    x[i] = (x[i] - first[i] * x[i + 1] - beyond) / diagonal[i];
  }
}
