import { SparseRow, type SparseMatrix } from './sparse';

/** One scalar measurement, linearised about the current state. */
export class Observation {
  /** H. */
  readonly partials: SparseRow;
  /** Measured minus predicted. */
  residual = 0;
  /** R. */
  noiseVariance = 0;

  constructor(stateSize: number) {
    this.partials = new SparseRow(stateSize);
  }
}

/**
 * The algebra of a Kalman filter with scalar updates (Kruczynski 4.6.2). It visits only the
 * non-zero entries of Φ, Γ and H, keeps P exactly symmetric, and allocates nothing.
 */
export class KalmanCore {
  readonly state: Float64Array;
  /** P, row by row. */
  readonly covariance: Float64Array;

  private readonly transitionTimesCovariance: Float64Array;
  private readonly covarianceTimesPartials: Float64Array;

  constructor(readonly size: number) {
    this.state = new Float64Array(size);
    this.covariance = new Float64Array(size * size);
    this.transitionTimesCovariance = new Float64Array(size * size);
    this.covarianceTimesPartials = new Float64Array(size);
  }

  initializeState(index: number, value: number, sigma: number): void {
    this.state[index] = value;
    this.covariance[index * this.size + index] = sigma * sigma;
  }

  covarianceOf(row: number, column: number): number {
    return this.covariance[row * this.size + column];
  }

  /** P ← Φ P Φᵀ */
  propagateCovariance({ rows, columns, values, count }: SparseMatrix): void {
    const { size, covariance, transitionTimesCovariance: product } = this;
    product.fill(0);
    for (let entry = 0; entry < count; entry++) {
      const target = rows[entry] * size;
      const source = columns[entry] * size;
      const value = values[entry];
      for (let j = 0; j < size; j++) product[target + j] += value * covariance[source + j];
    }

    covariance.fill(0);
    for (let entry = 0; entry < count; entry++) {
      const i = rows[entry];
      const k = columns[entry];
      const value = values[entry];
      for (let j = i; j < size; j++) covariance[i * size + j] += value * product[j * size + k];
    }
    for (let i = 1; i < size; i++) {
      for (let j = 0; j < i; j++) covariance[i * size + j] = covariance[j * size + i];
    }
  }

  /** P ← P + weight · Γ */
  addNoise({ rows, columns, values, count }: SparseMatrix, weight: number): void {
    const { size, covariance } = this;
    for (let entry = 0; entry < count; entry++) {
      covariance[rows[entry] * size + columns[entry]] += weight * values[entry];
    }
  }

  /** H P Hᵀ + R */
  residualVariance({ partials, noiseVariance }: Observation): number {
    const { size, covariance } = this;
    const { columns, values, count } = partials;
    let variance = noiseVariance;
    for (let a = 0; a < count; a++) {
      const row = columns[a] * size;
      for (let b = 0; b < count; b++)
        variance += values[a] * covariance[row + columns[b]] * values[b];
    }
    return variance;
  }

  /** With K = P Hᵀ/(H P Hᵀ + R): x ← x + K · residual, and P ← P − K H P. */
  update(observation: Observation): void {
    const { size, state, covariance, covarianceTimesPartials: product } = this;
    const { columns, values, count } = observation.partials;
    product.fill(0);
    for (let entry = 0; entry < count; entry++) {
      const row = columns[entry] * size;
      const value = values[entry];
      for (let j = 0; j < size; j++) product[j] += value * covariance[row + j];
    }

    let variance = observation.noiseVariance;
    for (let entry = 0; entry < count; entry++) variance += values[entry] * product[columns[entry]];

    for (let i = 0; i < size; i++) {
      const gain = product[i] / variance;
      state[i] += gain * observation.residual;
      for (let j = i; j < size; j++) {
        covariance[i * size + j] -= gain * product[j];
        covariance[j * size + i] = covariance[i * size + j];
      }
    }
  }
}
