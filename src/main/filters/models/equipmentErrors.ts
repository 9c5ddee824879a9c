import type { DataSheet, InitialEstimate } from '@shared/run/receiver';
import { NoiseSource } from '../kalman/core';
import { SparseMatrix } from '../kalman/sparse';
import { fillRandomWalkNoise } from './gaussMarkov';
import { VELOCITY, type Prediction, type StateBlock, type StateSetter } from './state';
import { weatherVarianceM2 } from './studyErrors';

// These are the constants of the study's altimeter (Eq. 3.39 to 3.44).
const SCALE_HEIGHT_M = 7620;
const WEATHER_DISTANCE_M = 100_000;
/** The wind changes the weather even for an aircraft that stands still. */
const WIND_MPS = 10;
/** No aircraft flies higher, so the bias stops growing at this height. */
const CEILING_M = 30_000;
/**
 * No receiver's clock is taken to be more stable than a satellite's, which has about this density.
 */
const MIN_DRIFT_DENSITY_M2PS3 = 1e-8;

/**
 * The errors of the receiver's clock and of the altimeter, as `imm` models them. The clock has a bias c
 * and a drift d, driven by white noises whose densities come from the data sheet:
 *
 *     ċ = d + w₁        ḋ = w₂
 *
 * The altimeter's bias is b = s e^(h/H) + p at the height h. The error s of its setting is
 * constant. The weather's part p is first-order Gauss-Markov in the distance flown. The states are
 * b and s.
 */
export class EquipmentErrors implements StateBlock {
  readonly size = 4;
  readonly altimeterIndex: number;
  readonly clockBiasIndex: number;
  readonly clockDriftIndex: number;
  readonly noises: readonly [NoiseSource, NoiseSource, NoiseSource];
  private readonly settingIndex: number;
  /**
   * This is e^(h/H) at the last prediction. It starts at 0, so that the first prediction adds s to
   * b.
   */
  private growth = 0;

  constructor(sheet: DataSheet, firstIndex: number) {
    this.altimeterIndex = firstIndex;
    this.settingIndex = firstIndex + 1;
    this.clockBiasIndex = firstIndex + 2;
    this.clockDriftIndex = firstIndex + 3;
    this.noises = [
      new NoiseSource(0, new SparseMatrix(1)),
      new NoiseSource(sheet.clockBiasDensityM2ps, new SparseMatrix(1)),
      new NoiseSource(
        Math.max(sheet.clockDriftDensityM2ps3, MIN_DRIFT_DENSITY_M2PS3),
        new SparseMatrix(2),
      ),
    ];
  }

  initialize(setState: StateSetter, start: InitialEstimate): void {
    setState(this.altimeterIndex, 0, Math.sqrt(weatherVarianceM2(start.position.heightM)));
    setState(this.settingIndex, 0, start.altimeterBiasSigmaM);
    setState(this.clockBiasIndex, start.clockBiasM, start.clockBiasSigmaM);
    setState(this.clockDriftIndex, start.clockDriftMps, start.clockDriftSigmaMps);
  }

  predict(prediction: Prediction): void {
    this.predictAltimeter(prediction);

    const { stepS, state, transition } = prediction;
    const { clockBiasIndex: bias, clockDriftIndex: drift } = this;
    const [, phase, frequency] = this.noises;
    state[bias] += stepS * state[drift];
    transition.put(bias, bias, 1);
    transition.put(bias, drift, stepS);
    transition.put(drift, drift, 1);
    phase.unitNoise.clear();
    phase.unitNoise.put(bias, bias, stepS);
    fillRandomWalkNoise(frequency.unitNoise, bias, drift, stepS);
  }

  /** With p = b − s e^(h/H) decaying by the factor ρ, b′ = ρ b + (e^(h′/H) − ρ e^(h/H)) s. */
  private predictAltimeter({ stepS, frame, state, transition }: Prediction): void {
    const { altimeterIndex: sum, settingIndex: setting } = this;
    const speedMps = Math.sqrt(state[VELOCITY] ** 2 + state[VELOCITY + 1] ** 2 + WIND_MPS ** 2);
    const retained = Math.exp((-speedMps * stepS) / WEATHER_DISTANCE_M);
    const growth = Math.exp(Math.min(frame.heightM, CEILING_M) / SCALE_HEIGHT_M);
    const bySetting = growth - retained * this.growth;
    this.growth = growth;

    state[sum] = retained * state[sum] + bySetting * state[setting];
    transition.put(sum, sum, retained);
    transition.put(sum, setting, bySetting);
    transition.put(setting, setting, 1);
    const [weather] = this.noises;
    weather.density = weatherVarianceM2(frame.heightM);
    weather.unitNoise.clear();
    weather.unitNoise.put(sum, sum, 1 - retained * retained);
  }
}
