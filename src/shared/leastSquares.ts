/**
 * Weighted least squares, with any number of unknowns. For the equations H x = y + e, whose errors
 * are independent and have the weights W = diag(1/σ²),
 *
 *     N = Hᵀ W H        x̂ = N⁻¹ Hᵀ W y        P = N⁻¹
 *
 * The normal matrix N is factored as L Lᵀ by Cholesky's method. This runs at every epoch, where
 * making the objects of a matrix library would take longer than the arithmetic.
 */

/**
 * Rounding can make a singular N seem positive definite. It is taken for singular if a variance
 * inflation factor, Pᵢᵢ Nᵢᵢ, reaches this.
 */
const MAX_VARIANCE_INFLATION = 1e12;

/** One linearised measurement: jacobian · x = prefitResidual, with an error of standard deviation σ. */
export interface Equation {
  /** The measurement's row of H, with one element for each unknown. */
  jacobian: readonly number[];
  /** The measured value minus the value computed at the point of linearisation. */
  prefitResidual: number;
  sigma: number;
}

/** One instance solves any number of problems of its size, and reuses its buffers. */
export class LeastSquares {
  /** The upper triangle of N and the lower triangle of L, each row by row. */
  private readonly normal: Float64Array;
  private readonly cholesky: Float64Array;
  /** The right-hand side of N x = b, which the solution then replaces. */
  private readonly rightSide: Float64Array;
  private isFactored = false;

  constructor(readonly unknowns: number) {
    this.normal = new Float64Array(unknowns * unknowns);
    this.cholesky = new Float64Array(unknowns * unknowns);
    this.rightSide = new Float64Array(unknowns);
  }

  /** Returns x̂, or null if the equations do not determine it. */
  solve(equations: readonly Equation[]): number[] | null {
    this.accumulate(equations);
    this.isFactored = equations.length >= this.unknowns && this.factor();
    if (!this.isFactored) return null;
    this.substitute();
    const solution = new Array<number>(this.unknowns);
    for (let i = 0; i < this.unknowns; i++) solution[i] = this.rightSide[i];
    return solution;
  }

  /** Returns P of the last solution, row by row, or null if only rounding determined that solution. */
  covariance(): number[] | null {
    if (!this.isFactored) return null;
    const { unknowns, normal, rightSide } = this;
    const covariance = new Array<number>(unknowns * unknowns);
    for (let column = 0; column < unknowns; column++) {
      for (let row = 0; row < unknowns; row++) rightSide[row] = row === column ? 1 : 0;
      this.substitute();
      const inflation = rightSide[column] * normal[column * unknowns + column];
      if (!(inflation < MAX_VARIANCE_INFLATION)) return null;
      for (let row = 0; row < unknowns; row++) covariance[row * unknowns + column] = rightSide[row];
    }
    return covariance;
  }

  /** Forms N = Hᵀ W H and b = Hᵀ W y. */
  private accumulate(equations: readonly Equation[]): void {
    const { unknowns, normal, rightSide } = this;
    normal.fill(0);
    rightSide.fill(0);
    for (const { jacobian, prefitResidual, sigma } of equations) {
      for (let i = 0; i < unknowns; i++) {
        if (jacobian[i] === 0) continue;
        const weighted = jacobian[i] / (sigma * sigma);
        for (let j = i; j < unknowns; j++) normal[i * unknowns + j] += weighted * jacobian[j];
        rightSide[i] += weighted * prefitResidual;
      }
    }
  }

  /** Forms L, and returns whether N is finite and positive definite. */
  private factor(): boolean {
    const { unknowns, normal, cholesky } = this;
    for (let i = 0; i < unknowns; i++) {
      const rowI = i * unknowns;
      let squares = 0;
      for (let j = 0; j < i; j++) {
        const rowJ = j * unknowns;
        let products = 0;
        for (let k = 0; k < j; k++) products += cholesky[rowJ + k] * cholesky[rowI + k];
        const element = (normal[rowJ + i] - products) / cholesky[rowJ + j];
        cholesky[rowI + j] = element;
        squares += element * element;
      }
      const pivot = normal[rowI + i] - squares;
      if (!(pivot > 0 && pivot < Infinity)) return false;
      cholesky[rowI + i] = Math.sqrt(pivot);
    }
    return true;
  }

  /** Solves L Lᵀ x = b in place, by forward and then backward substitution. */
  private substitute(): void {
    const { unknowns, cholesky, rightSide } = this;
    for (let i = 0; i < unknowns; i++) {
      let rest = rightSide[i];
      for (let j = 0; j < i; j++) rest -= rightSide[j] * cholesky[i * unknowns + j];
      rightSide[i] = rest / cholesky[i * unknowns + i];
    }
    for (let i = unknowns - 1; i >= 0; i--) {
      let rest = rightSide[i];
      for (let j = i + 1; j < unknowns; j++) rest -= rightSide[j] * cholesky[j * unknowns + i];
      rightSide[i] = rest / cholesky[i * unknowns + i];
    }
  }
}

/** Returns y − h x̂, the part of a measurement that the solution does not explain. */
export function postfitResidual(equation: Equation, solution: readonly number[]): number {
  const { jacobian } = equation;
  let residual = equation.prefitResidual;
  for (let i = 0; i < jacobian.length; i++) residual -= jacobian[i] * solution[i];
  return residual;
}

/** Returns the variance of a postfit residual, σ² − h P hᵀ, which rounding may not make negative. */
export function postfitVariance(equation: Equation, covariance: readonly number[]): number {
  const { jacobian, sigma } = equation;
  const unknowns = jacobian.length;
  let fittedVariance = 0;
  for (let i = 0; i < unknowns; i++) {
    if (jacobian[i] === 0) continue;
    for (let j = 0; j < unknowns; j++) {
      fittedVariance += jacobian[i] * covariance[i * unknowns + j] * jacobian[j];
    }
  }
  return Math.max(sigma * sigma - fittedVariance, sigma * sigma * Number.EPSILON);
}
