import type { DataSheet, InitialEstimate } from '@shared/run/receiver';
import { MeasurementKind } from '../filterInput';
import { cosecantOfElevation } from '../../gnss/atmosphere';
import { NoiseSource, type LinearizedMeasurement } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import type { MeasurementContext, ErrorModel, Prediction, StateSetter } from '../parts';
import { CorrelatedChain } from './correlatedChain';

// Table 5.1 and 5.2.7.
const ALTIMETER_CORRELATION_TIME_S = 500;
const ALTIMETER_SIGMA_M = 2.7;
const ALTIMETER_SIGMA_PER_HEIGHT = 0.0035;
const CLOCK_BIAS_DENSITY_M2PS = 7.2e-4;
const CLOCK_DRIFT_DENSITY_M2PS3 = 1e-4;
const CLOCK_DRIFT_CORRELATION_TIME_S = 1800;

// Table 5.3. They are wider than the white noise, to cover the errors that have no state.
const RANGE_VARIANCE_M2 = 25;
const ZENITH_ATMOSPHERE_VARIANCE_M2 = 6.25;
const RANGE_RATE_VARIANCE_M2PS2 = 0.01;
const ALTIMETER_VARIANCE_M2 = 400;
const ALTIMETER_NOISE_PER_HEIGHT = 0.001;

/** Altimeter bias, clock bias and clock drift (Eq. 5.46). Their means do not decay. */
export class ReceiverBiases implements ErrorModel {
  readonly size = 3;
  readonly altimeterNoise: NoiseSource;
  readonly clockBiasNoise: NoiseSource;
  readonly clockDriftNoise: NoiseSource;
  readonly noises: readonly NoiseSource[];
  readonly altimeterIndex: number;
  readonly clockBiasIndex: number;
  readonly clockDriftIndex: number;

  private readonly altimeterChain = new CorrelatedChain(1 / ALTIMETER_CORRELATION_TIME_S);
  private readonly clockChain = new CorrelatedChain(1 / CLOCK_DRIFT_CORRELATION_TIME_S);

  /** The study's clock is far steadier than a real receiver's, whose data sheet then stands in. */
  constructor(firstIndex: number, real?: DataSheet) {
    this.altimeterIndex = firstIndex;
    this.clockBiasIndex = firstIndex + 1;
    this.clockDriftIndex = firstIndex + 2;
    this.altimeterNoise = new NoiseSource(0, new SparseMatrix(1));
    this.clockBiasNoise = new NoiseSource(
      real?.clockBiasDensityM2ps ?? CLOCK_BIAS_DENSITY_M2PS,
      new SparseMatrix(1),
    );
    this.clockDriftNoise = new NoiseSource(
      real?.clockDriftDensityM2ps3 ?? CLOCK_DRIFT_DENSITY_M2PS3,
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

    const altimeter = this.altimeterChain.over(stepS);
    transition.put(altimeterIndex, altimeterIndex, altimeter.phiAa);
    altimeterNoise.unitNoise.put(altimeterIndex, altimeterIndex, altimeter.gammaAa);
    if (!altimeterNoise.isEstimated) altimeterNoise.density = altimeterDensityM2ps(frame.heightM);

    const clock = this.clockChain.over(stepS);
    state[bias] += stepS * state[drift];
    transition.put(bias, bias, 1);
    transition.put(bias, drift, clock.phiVa);
    transition.put(drift, drift, clock.phiAa);
    this.clockBiasNoise.unitNoise.put(bias, bias, stepS);
    const driftNoise = this.clockDriftNoise.unitNoise;
    driftNoise.put(bias, bias, clock.gammaVv);
    driftNoise.put(drift, drift, clock.gammaAa);
    driftNoise.putPair(bias, drift, clock.gammaVa);
  }

  complete(observation: LinearizedMeasurement, { frame, path }: MeasurementContext): void {
    if (observation.kind === MeasurementKind.pseudorange) {
      const atmosphereM2 =
        ZENITH_ATMOSPHERE_VARIANCE_M2 * cosecantOfElevation(path.sinElevation) ** 2;
      observation.noiseVariance = RANGE_VARIANCE_M2 + atmosphereM2;
    } else if (observation.kind === MeasurementKind.pseudorangeRate) {
      observation.noiseVariance = RANGE_RATE_VARIANCE_M2PS2;
    } else {
      const heightNoiseM = ALTIMETER_NOISE_PER_HEIGHT * frame.heightM;
      observation.noiseVariance = ALTIMETER_VARIANCE_M2 + heightNoiseM ** 2;
    }
  }
}

/** Of the error that the weather gives a barometric altimeter. */
export function weatherVarianceM2(heightM: number): number {
  return ALTIMETER_SIGMA_M ** 2 + (ALTIMETER_SIGMA_PER_HEIGHT * heightM) ** 2;
}

function altimeterDensityM2ps(heightM: number): number {
  return (2 * weatherVarianceM2(heightM)) / ALTIMETER_CORRELATION_TIME_S;
}
