import type { Atmosphere, DataSheet, InitialEstimate } from '@shared/run/receiver';
import { cosecantOfElevation, ionosphericDelayM, troposphericDelayM } from '../../gnss/atmosphere';
import { MeasurementKind, type FilterInput } from '../filterInput';
import { NoiseSource, type LinearizedMeasurement } from '../kalman/core';
import { SparseMatrix } from '../kalman/sparse';
import { ResetNoise, type Resets } from './covarianceReset';
import { EquipmentErrors } from './equipmentErrors';
import { SatelliteErrors } from './satelliteErrors';
import { DOWN, POSITION } from './state';
import type { ErrorModel, MeasurementContext, Prediction, StateBlock, StateSetter } from './state';

const STUDY_DATA_SHEET: DataSheet = {
  pseudorangeNoiseM: 1,
  pseudorangeRateNoiseMps: 0.02,
  altimeterNoiseM: 20,
  clockBiasDensityM2ps: 7.2e-4,
  clockDriftDensityM2ps3: 1e-4,
};

/** This is the σ of ionospheric scintillation, and of tropospheric scintillation at the zenith. */
const SCINTILLATION_M = 0.3;
/** The model is never exact, so R has these floors even if the data sheet claims no noise. */
const MIN_RATE_NOISE_MPS = 0.005;
const MIN_ALTIMETER_NOISE_M = 1;

/**
 * The error model of `imm` and the smoother. Every correlated error has states, so that R holds only
 * white noise. It adds these terms to those of `MeasurementModel`:
 *
 *     pseudorange         b + m_I δI + m_T δN        R = σ² + 0.3² (1 + 1/sin² elevation)
 *     pseudorange rate    ḃ                          R = σ²
 *     altitude                                       R = σ²
 *
 * Here b is the satellite's error, δI and δN are the errors of the ionosphere and the troposphere, m_I
 * and m_T map those to the line of sight, and each σ is from the data sheet.
 */
export class CorrelatedErrors implements ErrorModel {
  readonly size: number;
  readonly hasCorrelatedErrorStates = true;
  readonly noises: readonly NoiseSource[];
  readonly altimeterIndex: number;
  readonly clockBiasIndex: number;
  readonly clockDriftIndex: number;
  readonly satellites: SatelliteErrors;

  private readonly sheet: DataSheet;
  private readonly atmosphere: AtmosphereErrors;
  private readonly resetNoise: ResetNoise;
  private readonly blocks: StateBlock[];

  /** `resets` may gain entries as the filter runs. A reset also forgets the pseudoranges' errors. */
  constructor(
    input: FilterInput,
    firstIndex: number,
    private readonly resets: Resets,
  ) {
    this.sheet = input.dataSheet ?? STUDY_DATA_SHEET;
    const equipment = new EquipmentErrors(this.sheet, firstIndex);
    const atmosphereIndex = firstIndex + equipment.size;
    this.atmosphere = new AtmosphereErrors(input.atmosphere, atmosphereIndex, resets);
    this.satellites = new SatelliteErrors(input, atmosphereIndex + this.atmosphere.size, resets);
    this.blocks = [equipment, this.atmosphere, this.satellites];
    this.size = this.blocks.reduce((size, block) => size + block.size, 0);
    this.resetNoise = new ResetNoise(equipment);
    this.noises = [...this.blocks.flatMap(({ noises }) => noises), this.resetNoise];
    this.altimeterIndex = equipment.altimeterIndex;
    this.clockBiasIndex = equipment.clockBiasIndex;
    this.clockDriftIndex = equipment.clockDriftIndex;
  }

  initialize(setState: StateSetter, start: InitialEstimate): void {
    for (const block of this.blocks) block.initialize(setState, start);
  }

  predict(prediction: Prediction): void {
    for (const block of this.blocks) block.predict(prediction);
    this.resetNoise.fill(this.resets.get(prediction.epoch));
  }

  addErrorTerms(measurement: LinearizedMeasurement, context: MeasurementContext): void {
    const { pseudorangeNoiseM, pseudorangeRateNoiseMps, altimeterNoiseM } = this.sheet;
    const { index, state, path } = context;
    if (measurement.kind === MeasurementKind.altitude) {
      measurement.noiseVariance = Math.max(altimeterNoiseM, MIN_ALTIMETER_NOISE_M) ** 2;
      return;
    }
    const isPseudorange = measurement.kind === MeasurementKind.pseudorange;
    const satelliteState = this.satellites.biasIndexOf(index) + (isPseudorange ? 0 : 1);
    measurement.prefitResidual -= state[satelliteState];
    measurement.jacobian.put(satelliteState, 1);
    if (isPseudorange) {
      this.atmosphere.addPseudorangeTerms(measurement, context);
      const scintillations = 1 + cosecantOfElevation(path.sinElevation) ** 2;
      measurement.noiseVariance = pseudorangeNoiseM ** 2 + SCINTILLATION_M ** 2 * scintillations;
    } else {
      measurement.noiseVariance = Math.max(pseudorangeRateNoiseMps, MIN_RATE_NOISE_MPS) ** 2;
    }
  }
}

/** These are the σ of the vertical ionospheric delay in m, and of the refractivity at sea level. */
const ATMOSPHERE_SIGMAS = [1.5, 30] as const;
const ATMOSPHERE_CORRELATION_S = 1000;

/**
 * How far the vertical ionospheric delay and the refractivity at sea level are from the means that the
 * receiver removes (the study's section 3.5). Each is first-order Gauss-Markov: ẋ = −x/τ + w.
 */
class AtmosphereErrors implements StateBlock {
  readonly size = ATMOSPHERE_SIGMAS.length;
  readonly noises = [new NoiseSource(1, new SparseMatrix(this.size))];
  /**
   * The delays are linear in the two states, so those of this atmosphere are the Jacobian's
   * elements.
   */
  private readonly unit: Atmosphere;

  constructor(
    private readonly mean: Atmosphere,
    private readonly firstIndex: number,
    private readonly resets: Resets,
  ) {
    this.unit = { ...mean, verticalDelayM: 1, seaLevelRefractivity: 1 };
  }

  initialize(setState: StateSetter): void {
    ATMOSPHERE_SIGMAS.forEach((sigma, i) => setState(this.firstIndex + i, 0, sigma));
  }

  predict({ epoch, stepS, state, transition }: Prediction): void {
    const retained = this.resets.has(epoch) ? 0 : Math.exp(-stepS / ATMOSPHERE_CORRELATION_S);
    const [{ unitNoise }] = this.noises;
    unitNoise.clear();
    for (let i = 0; i < this.size; i++) {
      const index = this.firstIndex + i;
      state[index] *= retained;
      transition.put(index, index, retained);
      unitNoise.put(index, index, ATMOSPHERE_SIGMAS[i] ** 2 * (1 - retained * retained));
    }
  }

  addPseudorangeTerms(
    measurement: LinearizedMeasurement,
    { frame, state, path }: MeasurementContext,
  ): void {
    const { firstIndex: ionosphere, mean, unit } = this;
    const troposphere = ionosphere + 1;
    const obliquity = ionosphericDelayM(unit, frame, path.sinElevation);
    const delayPerUnitM = troposphericDelayM(unit, frame, path.sinElevation);
    measurement.prefitResidual -=
      obliquity * state[ionosphere] + delayPerUnitM * state[troposphere];
    measurement.jacobian.put(ionosphere, obliquity);
    measurement.jacobian.put(troposphere, delayPerUnitM);
    // The tropospheric delay falls off exponentially with height, so it grows with the position down.
    const delayM = delayPerUnitM * (mean.seaLevelRefractivity + state[troposphere]);
    measurement.jacobian.values[POSITION + DOWN] += delayM / mean.troposphereScaleHeightM;
  }
}
