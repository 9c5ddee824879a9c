import { KalmanCore } from '../core/kalman';
import type { Covariance } from '../parts';
import type { PathPoint } from '../pathPoint';
import type { TapedEpoch, TapedUpdate } from './tape';

/**
 * What the later measurements say of the state, carried backward as λ and Λ: the modified
 * Bryson-Frazier smoother (Bierman 1977). It equals Rauch, Tung and Striebel's but inverts nothing,
 * so a singular P, or a satellite that takes over another's states, is no trouble.
 */
export class Hindsight {
  /** Its perturbation is λ, and its covariance Λ. */
  private readonly adjoint: KalmanCore;
  private readonly product: Float64Array;
  private readonly weightedRows: Float64Array;

  constructor(
    private readonly size: number,
    private readonly reportedStates: readonly number[],
  ) {
    this.adjoint = new KalmanCore(size);
    this.product = new Float64Array(size);
    this.weightedRows = new Float64Array(reportedStates.length * size);
  }

  /** x + P λ and P − P Λ P, for the reported states. The covariance holds until the next call. */
  smooth({ estimate, covarianceRows }: TapedEpoch): [PathPoint, Covariance] {
    const { size, reportedStates, weightedRows, product: correction } = this;
    const { perturbation: lambda, covariance: information } = this.adjoint;
    correction.fill(0);
    reportedStates.forEach((state, row) => {
      correction[state] = this.dot(covarianceRows, row, lambda, 0);
      for (let i = 0; i < size; i++) {
        weightedRows[row * size + i] = this.dot(covarianceRows, row, information, i);
      }
    });
    const covarianceOf = (first: number, second: number): number => {
      const row = reportedStates.indexOf(first);
      const learnt = this.dot(weightedRows, row, covarianceRows, reportedStates.indexOf(second));
      const smoothed = covarianceRows[row * size + second] - learnt;
      // A variance that is next to nothing can round to less.
      return first === second ? Math.max(smoothed, 0) : smoothed;
    };
    return [estimate.add(correction), { covarianceOf }];
  }

  /** Goes back through an epoch's updates and the prediction before them. */
  stepBack({ updates, transposedTransition }: TapedEpoch): void {
    for (const update of updates.toReversed()) this.undo(update);
    if (!transposedTransition) return;
    this.adjoint.propagatePerturbation(transposedTransition);
    this.adjoint.propagateCovariance(transposedTransition);
  }

  /** With C = I − K H: λ ← Cᵀλ + Hᵀν/S, and Λ ← CᵀΛC + HᵀH/S. */
  private undo({ columns, partials, gain, residual, variance }: TapedUpdate): void {
    const { size, product } = this;
    const { perturbation: lambda, covariance: information } = this.adjoint;
    let surprise = residual / variance;
    let weight = 1 / variance;
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += information[i * size + j] * gain[j];
      product[i] = sum;
      weight += gain[i] * sum;
      surprise -= gain[i] * lambda[i];
    }
    // The change in Λ is Hᵀu + uᵀH, with u = weight · H/2 − (ΛK)ᵀ.
    for (let i = 0; i < size; i++) product[i] = -product[i];
    columns.forEach((column, entry) => (product[column] += (weight * partials[entry]) / 2));
    columns.forEach((column, entry) => {
      lambda[column] += partials[entry] * surprise;
      for (let j = 0; j < size; j++) {
        information[column * size + j] += partials[entry] * product[j];
        information[j * size + column] += partials[entry] * product[j];
      }
    });
  }

  private dot(a: Float64Array, rowOfA: number, b: Float64Array, rowOfB: number): number {
    const { size } = this;
    let sum = 0;
    for (let j = 0; j < size; j++) sum += a[rowOfA * size + j] * b[rowOfB * size + j];
    return sum;
  }
}
