import type { DataSheet, InitialEstimate } from '@shared/run/receiver';
import { cosecantOfElevation } from '../../gnss/atmosphere';
import { MeasurementKind } from '../filterInput';
import { NoiseSource, type LinearizedMeasurement } from '../kalman/core';
import { SparseMatrix } from '../kalman/sparse';
import { SingerProcess } from './gaussMarkov';
import type { ErrorModel, MeasurementContext, Prediction, StateSetter } from './state';

// These are from the study's Table 5.1 and section 5.2.7.
const ALTIMETER_CORRELATION_TIME_S = 500;
const ALTIMETER_SIGMA_M = 2.7;
const ALTIMETER_SIGMA_PER_HEIGHT = 0.0035;
const CLOCK_BIAS_DENSITY_M2PS = 7.2e-4;
const CLOCK_DRIFT_DENSITY_M2PS3 = 1e-4;
const CLOCK_DRIFT_CORRELATION_TIME_S = 1800;

// These are from Table 5.3. They are larger than the white noise, to cover the errors that have no
// state.
const PSEUDORANGE_VARIANCE_M2 = 25;
const ZENITH_ATMOSPHERE_VARIANCE_M2 = 6.25;
const PSEUDORANGE_RATE_VARIANCE_M2PS2 = 0.01;
const ALTIMETER_VARIANCE_M2 = 400;
const ALTIMETER_NOISE_PER_HEIGHT = 0.001;

/**
 * The study's error model (Eq. 5.46), with the altimeter's bias b and the clock's bias c and drift d:
 *
 *     ḃ = −b/(500 s) + w₁        ċ = d + w₂        ḋ = −d/(1800 s) + w₃
 *
 * Only the error state decays; the nominal b and d stay constant. Every other error counts as white:
 *
 *     R = 25 + 6.25/sin² elevation    for a pseudorange, in m²
 *     R = 0.01                        for a pseudorange rate, in m²/s²
 *     R = 400 + (0.001 height)²       for an altitude, in m²
 */
export class StudyErrors implements ErrorModel {
  readonly size = 3;
  readonly altimeterNoise: NoiseSource;
  readonly clockBiasNoise: NoiseSource;
  readonly clockDriftNoise: NoiseSource;
  readonly noises: readonly NoiseSource[];
  readonly altimeterIndex: number;
  readonly clockBiasIndex: number;
  readonly clockDriftIndex: number;

  private readonly altimeterProcess = new SingerProcess(1 / ALTIMETER_CORRELATION_TIME_S);
  private readonly clockProcess = new SingerProcess(1 / CLOCK_DRIFT_CORRELATION_TIME_S);

  /**
   * The study's clock is far more stable than most, so `clock` may give other densities for w₂ and
   * w₃.
   */
  constructor(firstIndex: number, clock?: DataSheet) {
    this.altimeterIndex = firstIndex;
    this.clockBiasIndex = firstIndex + 1;
    this.clockDriftIndex = firstIndex + 2;
    this.altimeterNoise = new NoiseSource(0, new SparseMatrix(1));
    this.clockBiasNoise = new NoiseSource(
      clock?.clockBiasDensityM2ps ?? CLOCK_BIAS_DENSITY_M2PS,
      new SparseMatrix(1),
    );
    this.clockDriftNoise = new NoiseSource(
      clock?.clockDriftDensityM2ps3 ?? CLOCK_DRIFT_DENSITY_M2PS3,
      new SparseMatrix(2),
    );
    this.noises = [this.altimeterNoise, this.clockBiasNoise, this.clockDriftNoise];
  }

  initialize(setState: StateSetter, start: InitialEstimate): void {
    setState(this.altimeterIndex, 0, start.altimeterBiasSigmaM);
    setState(this.clockBiasIndex, start.clockBiasM, start.clockBiasSigmaM);
    setState(this.clockDriftIndex, start.clockDriftMps, start.clockDriftSigmaMps);
    this.altimeterNoise.density = altimeterDensityM2ps(start.position.heightM);
  }

  predict({ stepS, frame, state, transition }: Prediction): void {
    const { altimeterIndex, altimeterNoise, clockBiasIndex: bias, clockDriftIndex: drift } = this;
    for (const { unitNoise } of this.noises) unitNoise.clear();

    const altimeter = this.altimeterProcess.over(stepS);
    transition.put(altimeterIndex, altimeterIndex, altimeter.phiAa);
    altimeterNoise.unitNoise.put(altimeterIndex, altimeterIndex, altimeter.qAa);
    if (!altimeterNoise.isEstimated) altimeterNoise.density = altimeterDensityM2ps(frame.heightM);

    const process = this.clockProcess.over(stepS);
    state[bias] += stepS * state[drift];
    transition.put(bias, bias, 1);
    transition.put(bias, drift, process.phiVa);
    transition.put(drift, drift, process.phiAa);
    this.clockBiasNoise.unitNoise.put(bias, bias, stepS);
    const driftNoise = this.clockDriftNoise.unitNoise;
    driftNoise.put(bias, bias, process.qVv);
    driftNoise.put(drift, drift, process.qAa);
    driftNoise.putPair(bias, drift, process.qVa);
  }

  addErrorTerms(measurement: LinearizedMeasurement, { frame, path }: MeasurementContext): void {
    if (measurement.kind === MeasurementKind.pseudorange) {
      const atmosphereM2 =
        ZENITH_ATMOSPHERE_VARIANCE_M2 * cosecantOfElevation(path.sinElevation) ** 2;
      measurement.noiseVariance = PSEUDORANGE_VARIANCE_M2 + atmosphereM2;
    } else if (measurement.kind === MeasurementKind.pseudorangeRate) {
      measurement.noiseVariance = PSEUDORANGE_RATE_VARIANCE_M2PS2;
    } else {
      const heightNoiseM = ALTIMETER_NOISE_PER_HEIGHT * frame.heightM;
      measurement.noiseVariance = ALTIMETER_VARIANCE_M2 + heightNoiseM ** 2;
    }
  }
}

/** The variance of the error that the weather gives a barometric altimeter (Eq. 3.42). */
export function weatherVarianceM2(heightM: number): number {
  return ALTIMETER_SIGMA_M ** 2 + (ALTIMETER_SIGMA_PER_HEIGHT * heightM) ** 2;
}

/** A first-order Gauss-Markov process of variance σ² and correlation time τ has the density 2σ²/τ. */
function altimeterDensityM2ps(heightM: number): number {
  return (2 * weatherVarianceM2(heightM)) / ALTIMETER_CORRELATION_TIME_S;
}
