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

/**
 * One linearised measurement: jacobian · x = prefitResidual, with an error of standard deviation σ.
 */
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
  /** The right-hand side of N x = b. */
  private readonly rightSide: number[];
  private readonly identity: number[];
  private equationCount = 0;

  constructor(readonly unknowns: number) {
    this.normal = new Float64Array(unknowns * unknowns);
    this.cholesky = new Float64Array(unknowns * unknowns);
    this.rightSide = Array.from(new Float64Array(unknowns));
    this.identity = Array.from(this.normal.map((_, i) => (i % (unknowns + 1) === 0 ? 1 : 0)));
  }

  /**
   * Starts a new problem with these equations. It returns x̂, or null if they do not determine it.
   */
  solve(equations: readonly Equation[]): number[] | null {
    this.clear();
    for (const { jacobian, prefitResidual, sigma } of equations) {
      this.add(jacobian, prefitResidual, sigma);
    }
    if (!this.factor()) return null;
    const solution = this.rightSide.slice();
    this.substitute(solution, 1);
    return solution;
  }

  /** Starts a new problem with no equations, for a caller that then adds them one by one. */
  clear(): void {
    const { normal, rightSide } = this;
    for (let i = 0; i < normal.length; i++) normal[i] = 0;
    for (let i = 0; i < rightSide.length; i++) rightSide[i] = 0;
    this.equationCount = 0;
  }

  /** Adds an equation to N = Hᵀ W H and b = Hᵀ W y. The caller may then reuse `jacobian`. */
  add(jacobian: readonly number[], prefitResidual: number, sigma: number): void {
    const { unknowns, normal, rightSide } = this;
    for (let i = 0; i < unknowns; i++) {
      if (jacobian[i] === 0) continue;
      const weighted = jacobian[i] / (sigma * sigma);
      for (let j = i; j < unknowns; j++) normal[i * unknowns + j] += weighted * jacobian[j];
      rightSide[i] += weighted * prefitResidual;
    }
    this.equationCount++;
  }

  /** Returns P of the current problem, row by row, or null if its equations do not determine x. */
  covariance(): number[] | null {
    if (!this.factor()) return null;
    const { unknowns, normal } = this;
    const covariance = this.identity.slice();
    this.substitute(covariance, unknowns);
    for (let i = 0; i < covariance.length; i += unknowns + 1) {
      if (!(covariance[i] * normal[i] < MAX_VARIANCE_INFLATION)) return null;
    }
    return covariance;
  }

  /** Forms L, and returns whether N is finite and positive definite. */
  private factor(): boolean {
    const { unknowns, normal, cholesky } = this;
    if (this.equationCount < unknowns) return false;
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

  /**
   * Solves L Lᵀ X = B by forward and then backward substitution. B is row by row, and X replaces
   * it.
   */
  private substitute(b: number[], columns: number): void {
    const { unknowns, cholesky } = this;
    for (let i = 0; i < unknowns; i++) {
      for (let column = 0; column < columns; column++) {
        let rest = b[i * columns + column];
        for (let j = 0; j < i; j++) rest -= b[j * columns + column] * cholesky[i * unknowns + j];
        b[i * columns + column] = rest / cholesky[i * unknowns + i];
      }
    }
    for (let i = unknowns - 1; i >= 0; i--) {
      for (let column = 0; column < columns; column++) {
        let rest = b[i * columns + column];
        for (let j = i + 1; j < unknowns; j++) {
          rest -= b[j * columns + column] * cholesky[j * unknowns + i];
        }
        b[i * columns + column] = rest / cholesky[i * unknowns + i];
      }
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
