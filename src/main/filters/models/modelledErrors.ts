import { MeasurementKind } from '../filterInput';
import type { DataSheet, InitialEstimate } from '@shared/run/receiver';
import type { FilterInput } from '../filterInput';
import { cosecantOfElevation } from '../../gnss/atmosphere';
import type { NoiseSource, LinearizedMeasurement } from '../core/kalman';
import type { MeasurementContext, ErrorModel, Prediction, StateBlock, StateSetter } from '../parts';
import { AtmosphereErrors } from './atmosphereErrors';
import { EquipmentErrors } from './equipmentErrors';
import { RestartNoise } from './restartNoise';
import { SatelliteErrors } from './satelliteErrors';

const STUDY_DATA_SHEET: DataSheet = {
  pseudorangeNoiseM: 1,
  pseudorangeRateNoiseMps: 0.02,
  altimeterNoiseM: 20,
  clockBiasDensityM2ps: 7.2e-4,
  clockDriftDensityM2ps3: 1e-4,
};

/** Of each of the ionosphere and the troposphere at the zenith. The second grows as 1/sin. */
const SCINTILLATION_M = 0.3;
/** No model is exact, whatever a data sheet claims. */
const MIN_RATE_NOISE_MPS = 0.005;
const MIN_ALTIMETER_NOISE_M = 1;

/** A state for every slow error, so that R holds only what is truly white. */
export class ModelledErrors implements ErrorModel {
  readonly size: number;
  readonly modelsSlowErrors = true;
  readonly noises: readonly NoiseSource[];
  readonly altimeterIndex: number;
  readonly clockBiasIndex: number;
  readonly clockDriftIndex: number;
  readonly satellites: SatelliteErrors;

  private readonly sheet: DataSheet;
  private readonly atmosphere: AtmosphereErrors;
  private readonly restartNoise: RestartNoise;
  private readonly blocks: StateBlock[];

  /** `restarts` may grow as the filter runs. At each, the range errors are forgotten. */
  constructor(
    input: FilterInput,
    firstIndex: number,
    private readonly restarts: ReadonlyMap<number, number>,
  ) {
    this.sheet = input.dataSheet ?? STUDY_DATA_SHEET;
    const equipment = new EquipmentErrors(this.sheet, firstIndex);
    const atmosphereIndex = firstIndex + equipment.size;
    this.atmosphere = new AtmosphereErrors(input.atmosphere, atmosphereIndex, restarts);
    this.satellites = new SatelliteErrors(input, atmosphereIndex + this.atmosphere.size, restarts);
    this.blocks = [equipment, this.atmosphere, this.satellites];
    this.size = this.blocks.reduce((size, block) => size + block.size, 0);
    this.restartNoise = new RestartNoise(equipment);
    this.noises = [...this.blocks.flatMap(({ noises }) => noises), this.restartNoise];
    this.altimeterIndex = equipment.altimeterIndex;
    this.clockBiasIndex = equipment.clockBiasIndex;
    this.clockDriftIndex = equipment.clockDriftIndex;
  }

  initialize(setState: StateSetter, start: InitialEstimate): void {
    for (const block of this.blocks) block.initialize(setState, start);
  }

  predict(prediction: Prediction): void {
    for (const block of this.blocks) block.predict(prediction);
    this.restartNoise.fill(this.restarts.get(prediction.epoch));
  }

  complete(observation: LinearizedMeasurement, circumstances: MeasurementContext): void {
    const { pseudorangeNoiseM, pseudorangeRateNoiseMps, altimeterNoiseM } = this.sheet;
    const { index, state, path } = circumstances;
    if (observation.kind === MeasurementKind.altitude) {
      observation.noiseVariance = Math.max(altimeterNoiseM, MIN_ALTIMETER_NOISE_M) ** 2;
      return;
    }
    const isRange = observation.kind === MeasurementKind.pseudorange;
    const satelliteState = this.satellites.biasIndexOf(index) + (isRange ? 0 : 1);
    observation.residual -= state[satelliteState];
    observation.partials.put(satelliteState, 1);
    if (isRange) {
      this.atmosphere.completeRange(observation, circumstances);
      const scintillations = 1 + cosecantOfElevation(path.sinElevation) ** 2;
      observation.noiseVariance = pseudorangeNoiseM ** 2 + SCINTILLATION_M ** 2 * scintillations;
    } else {
      observation.noiseVariance = Math.max(pseudorangeRateNoiseMps, MIN_RATE_NOISE_MPS) ** 2;
    }
  }
}
