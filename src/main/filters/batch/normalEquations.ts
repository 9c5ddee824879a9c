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
  private cholesky: CholeskyDecomposition | undefined;

  constructor(private readonly size: number) {
    this.information = new Matrix(size, size);
    this.weightedResiduals = new Matrix(size, 1);
    this.identity = Matrix.eye(size);
  }

  /** Eq. 4.101 and 4.102. Null if the equations do not determine x. */
  solve(equations: readonly Equation[]): number[] | null {
    const { size, information, weightedResiduals } = this;
    for (let i = 0; i < size; i++) {
      const row = new Array<number>(size).fill(0);
      let weightedResidual = 0;
      for (const { partials, residual, sigma } of equations) {
        const weighted = partials[i] / (sigma * sigma);
        weightedResidual += weighted * residual;
        for (let j = i; j < size; j++) row[j] += weighted * partials[j];
      }
      if (!row.every(Number.isFinite)) return null;
      weightedResiduals.set(i, 0, weightedResidual);
      for (let j = i; j < size; j++) information.set(i, j, row[j]).set(j, i, row[j]);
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
  const dot = (other: number[]): number =>
    partials.reduce((sum, partial, i) => sum + partial * other[i], 0);
  const fittedVariance = dot(partials.map((_, i) => dot(covariance.getRow(i))));
  const variance = Math.max(sigma * sigma - fittedVariance, sigma * sigma * Number.EPSILON);
  return { value: residual - dot(solution), variance };
}
