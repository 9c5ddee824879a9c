import { SparseRow, type Entries, type SparseMatrix } from './sparse';

/** One scalar measurement, linearised about the nominal state. */
export class LinearizedMeasurement {
  /** This is a `MeasurementKind`. */
  kind = 0;
  /** The Jacobian H, which for a scalar measurement is one row. */
  readonly jacobian: SparseRow;
  /** y = z − h(nominal state). In an extended filter this is also the innovation. */
  prefitResidual = 0;
  /** The variance R of the measurement's noise. */
  noiseVariance = 0;

  constructor(stateSize: number) {
    this.jacobian = new SparseRow(stateSize);
  }
}

/** White noise that drives some of the states. Its part of Q is `density` times `unitNoise`. */
export class NoiseSource {
  /** If this is true, an adaptation rule sets the density, and the model leaves it alone. */
  isEstimated = false;

  constructor(
    public density: number,
    readonly unitNoise: SparseMatrix,
  ) {}
}

export interface Covariance {
  covarianceOf(row: number, column: number): number;
}

/**
 * The algebra of a linearised Kalman filter with scalar updates (the study's section 4.6.1):
 *
 *     time update           x ← Φ x           P ← Φ P Φᵀ + Q
 *     innovation            ν = y − H x       S = H P Hᵀ + R
 *     measurement update    K = P Hᵀ / S      x ← x + K ν      P ← P − K H P
 *
 * It visits only the non-zero elements of Φ, Q and H, keeps P exactly symmetric, and allocates nothing.
 */
export class KalmanCore implements Covariance {
  /** The error state x, which is the estimate minus the nominal state. */
  readonly perturbation: Float64Array;
  /** The covariance P, row by row. */
  readonly covariance: Float64Array;

  private readonly scratchMatrix: Float64Array;
  private readonly scratchVector: Float64Array;

  constructor(readonly size: number) {
    this.perturbation = new Float64Array(size);
    this.covariance = new Float64Array(size * size);
    this.scratchMatrix = new Float64Array(size * size);
    this.scratchVector = new Float64Array(size);
  }

  /** These are all that an update changes, and so all that a `Checkpoint` needs. */
  get arrays(): Float64Array[] {
    return [this.perturbation, this.covariance];
  }

  covarianceOf(row: number, column: number): number {
    return this.covariance[row * this.size + column];
  }

  /** x ← Φ x */
  propagatePerturbation({ rows, columns, values, count }: Entries): void {
    const { perturbation, scratchVector: product } = this;
    product.fill(0);
    for (let entry = 0; entry < count; entry++) {
      product[rows[entry]] += values[entry] * perturbation[columns[entry]];
    }
    perturbation.set(product);
  }

  /**
   * P ← Φ P Φᵀ, computed as A = P + D P and then A + A Dᵀ, because D = Φ − I has half the entries
   * of Φ.
   */
  propagateCovariance({ rows, columns, values, count }: Entries): void {
    const { size, covariance, scratchMatrix: product } = this;
    product.set(covariance);
    for (let entry = 0; entry < count; entry++) {
      const target = rows[entry] * size;
      const source = columns[entry] * size;
      const value = target === source ? values[entry] - 1 : values[entry];
      if (value === 0) continue;
      for (let j = 0; j < size; j++) product[target + j] += value * covariance[source + j];
    }

    covariance.set(product);
    for (let entry = 0; entry < count; entry++) {
      const i = rows[entry];
      const k = columns[entry];
      const value = i === k ? values[entry] - 1 : values[entry];
      if (value === 0) continue;
      for (let j = i; j < size; j++) covariance[j * size + i] += value * product[j * size + k];
    }
    this.setLowerTriangle(covariance);
  }

  /** Makes P the symmetric matrix that has this lower triangle. */
  setLowerTriangle(source: Float64Array): void {
    const { size, covariance } = this;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        covariance[j * size + i] = covariance[i * size + j] = source[i * size + j];
      }
    }
  }

  /** P ← P + weight · Q */
  addNoise(sources: readonly NoiseSource[], weight: number): void {
    const { size, covariance } = this;
    for (const { density, unitNoise } of sources) {
      const { rows, columns, values, count } = unitNoise;
      const factor = weight * density;
      for (let entry = 0; entry < count; entry++) {
        covariance[rows[entry] * size + columns[entry]] += factor * values[entry];
      }
    }
  }

  /** Adds σ² to the variance of one state. */
  addVariance(index: number, sigma: number): void {
    this.covariance[index * this.size + index] += sigma * sigma;
  }

  /** P ← factor · P */
  scaleCovariance(factor: number): void {
    const { covariance } = this;
    for (let i = 0; i < covariance.length; i++) covariance[i] *= factor;
  }

  /** ν = y − H x */
  innovationOf({ jacobian, prefitResidual }: LinearizedMeasurement): number {
    return prefitResidual - jacobian.dot(this.perturbation);
  }

  /** S = H P Hᵀ + R */
  innovationVariance({ jacobian, noiseVariance }: LinearizedMeasurement): number {
    const { columns, values, count } = jacobian;
    let variance = noiseVariance;
    for (let entry = 0; entry < count; entry++) {
      const row = columns[entry];
      variance += values[row] * jacobian.dot(this.covariance, row * this.size);
    }
    return variance;
  }

  /**
   * The normalised innovation squared (NIS), ν²/S. If the model is right, it is χ² with one degree
   * of freedom.
   */
  nisOf(measurement: LinearizedMeasurement): number {
    return this.innovationOf(measurement) ** 2 / this.innovationVariance(measurement);
  }

  /** x ← x + K ν, and P ← P − K H P */
  update(measurement: LinearizedMeasurement): void {
    const { size, perturbation, covariance, scratchVector: product } = this;
    const { jacobian, noiseVariance } = measurement;
    for (let i = 0; i < size; i++) product[i] = jacobian.dot(covariance, i * size);
    const variance = noiseVariance + jacobian.dot(product);
    const innovation = this.innovationOf(measurement);

    for (let i = 0; i < size; i++) {
      const gain = product[i] / variance;
      perturbation[i] += gain * innovation;
      for (let j = i; j < size; j++) {
        const updated = covariance[i * size + j] - gain * product[j];
        covariance[i * size + j] = updated;
        covariance[j * size + i] = updated;
      }
    }
  }
}

/** A copy of some arrays, so that updates can be tried and then undone. */
export class Checkpoint {
  private readonly saved: Float64Array[];

  constructor(private readonly arrays: readonly Float64Array[]) {
    this.saved = arrays.map((array) => array.slice());
  }

  save(): void {
    this.arrays.forEach((array, i) => this.saved[i].set(array));
  }

  restore(): void {
    this.arrays.forEach((array, i) => array.set(this.saved[i]));
  }
}
