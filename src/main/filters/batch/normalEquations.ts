import { CholeskyDecomposition, Matrix } from 'ml-matrix';

/** Rounding can pass a singular matrix. The other unknowns then inflate a variance this much. */
const SINGULAR_INFLATION = 1e12;

/** One measurement: partials · x = residual, to within σ. */
export interface Equation {
  partials: number[];
  residual: number;
  sigma: number;
}

/** Weighted least squares. Making a Matrix costs more than solving with it, so these are reused. */
export class NormalEquations {
  /** L and M of Kruczynski 4.6.3. */
  private readonly information: Matrix;
  private readonly weightedResiduals: Matrix;
  private readonly identity: Matrix;
  private readonly sums: Float64Array;
  private cholesky: CholeskyDecomposition | undefined;

  constructor(private readonly size: number) {
    this.information = new Matrix(size, size);
    this.weightedResiduals = new Matrix(size, 1);
    this.identity = Matrix.eye(size);
    this.sums = new Float64Array(size * (size + 1));
  }

  /** Eq. 4.101 and 4.102. Null if the equations do not determine x. */
  solve(equations: readonly Equation[]): number[] | null {
    const { size, information, weightedResiduals, sums } = this;
    // The upper triangle of L, with M as one more column.
    sums.fill(0);
    for (const { partials, residual, sigma } of equations) {
      for (let i = 0; i < size; i++) {
        if (partials[i] === 0) continue;
        const weighted = partials[i] / (sigma * sigma);
        const row = i * (size + 1);
        for (let j = i; j < size; j++) sums[row + j] += weighted * partials[j];
        sums[row + size] += weighted * residual;
      }
    }
    for (let i = 0; i < size; i++) {
      const row = i * (size + 1);
      weightedResiduals.set(i, 0, sums[row + size]);
      for (let j = i; j < size; j++) {
        if (!Number.isFinite(sums[row + j])) return null;
        information.set(i, j, sums[row + j]).set(j, i, sums[row + j]);
      }
    }
    this.cholesky = new CholeskyDecomposition(information);
    if (!this.cholesky.isPositiveDefinite()) return null;
    return this.cholesky.solve(weightedResiduals).getColumn(0);
  }

  /** Of the last solution; null if that was determined only by rounding. */
  covariance(): Matrix | null {
    if (!this.cholesky?.isPositiveDefinite()) return null;
    const covariance = this.cholesky.solve(this.identity);
    const inflations = covariance.diag().map((each, i) => each * this.information.get(i, i));
    return inflations.every((each) => each < SINGULAR_INFLATION) ? covariance : null;
  }
}

/** What is left of an equation after the fit, which takes up h P hᵀ of its variance. */
export function postFitResidual(
  { partials, residual, sigma }: Equation,
  solution: number[],
  covariance: Matrix,
): { value: number; variance: number } {
  let value = residual;
  let fittedVariance = 0;
  for (let i = 0; i < partials.length; i++) {
    if (partials[i] === 0) continue;
    value -= partials[i] * solution[i];
    for (let j = 0; j < partials.length; j++) {
      fittedVariance += partials[i] * covariance.get(i, j) * partials[j];
    }
  }
  const variance = Math.max(sigma * sigma - fittedVariance, sigma * sigma * Number.EPSILON);
  return { value, variance };
}
