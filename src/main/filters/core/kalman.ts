import { SparseRow, type Entries, type SparseMatrix } from './sparse';

/** One scalar measurement, linearised about the nominal path. */
export class LinearizedMeasurement {
  /** A MeasurementKind. */
  kind = 0;
  /** H. */
  readonly partials: SparseRow;
  /** Measured, minus predicted from the nominal path. */
  residual = 0;
  /** R. */
  noiseVariance = 0;

  constructor(stateSize: number) {
    this.partials = new SparseRow(stateSize);
  }
}

/** White noise that drives some of the states. Its part of Γ is `density` times `unitNoise`. */
export class NoiseSource {
  /** An diagnostics rule sets the density, in place of the model. */
  isEstimated = false;

  constructor(
    public density: number,
    readonly unitNoise: SparseMatrix,
  ) {}
}

/**
 * The algebra of a Kalman filter with scalar updates (Kruczynski 4.6.1). It visits only the
 * non-zero entries of Φ, Γ and H, keeps P exactly symmetric, and allocates nothing.
 */
export class KalmanCore {
  /** x, the estimate minus the nominal path. */
  readonly perturbation: Float64Array;
  /** P, row by row. */
  readonly covariance: Float64Array;

  private readonly scratchMatrix: Float64Array;
  private readonly scratchVector: Float64Array;

  constructor(readonly size: number) {
    this.perturbation = new Float64Array(size);
    this.covariance = new Float64Array(size * size);
    this.scratchMatrix = new Float64Array(size * size);
    this.scratchVector = new Float64Array(size);
  }

  /** All that a measurement changes, for a `Checkpoint`. */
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

  /** P ← Φ P Φᵀ, as A = P + D P and then A + A Dᵀ, because D = Φ − I has half the entries. */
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

  /** P ← P + weight · Γ */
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
  widen(index: number, sigma: number): void {
    this.covariance[index * this.size + index] += sigma * sigma;
  }

  /** P ← factor · P */
  scaleCovariance(factor: number): void {
    const { covariance } = this;
    for (let i = 0; i < covariance.length; i++) covariance[i] *= factor;
  }

  /** Measured, minus predicted from the estimate: y − H x. */
  residualOf({ partials, residual }: LinearizedMeasurement): number {
    return residual - partials.dot(this.perturbation);
  }

  /** H P Hᵀ + R */
  residualVariance({ partials, noiseVariance }: LinearizedMeasurement): number {
    const { columns, values, count } = partials;
    let variance = noiseVariance;
    for (let entry = 0; entry < count; entry++) {
      const row = columns[entry];
      variance += values[row] * partials.dot(this.covariance, row * this.size);
    }
    return variance;
  }

  /** With K = P Hᵀ/(H P Hᵀ + R): x ← x + K (y − H x), and P ← P − K H P. */
  update(observation: LinearizedMeasurement): void {
    const { size, perturbation, covariance, scratchVector: product } = this;
    const { partials, noiseVariance } = observation;
    for (let i = 0; i < size; i++) product[i] = partials.dot(covariance, i * size);
    const variance = noiseVariance + partials.dot(product);
    const residual = this.residualOf(observation);

    for (let i = 0; i < size; i++) {
      const gain = product[i] / variance;
      perturbation[i] += gain * residual;
      for (let j = i; j < size; j++) {
        const updated = covariance[i * size + j] - gain * product[j];
        covariance[i * size + j] = updated;
        covariance[j * size + i] = updated;
      }
    }
  }
}

/** A copy of some arrays, so that updates can be tried and then taken back. */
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
