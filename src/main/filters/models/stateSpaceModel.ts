import { medianStep } from '@shared/numbers';
import { MULTIPATH_CORRELATION_S } from '@shared/run/receiver';
import { isUsable, MeasurementKind, type FilterInput } from '../filterInput';
import { LinearizedMeasurement, type KalmanCore, type NoiseSource } from '../kalman/core';
import { SparseMatrix } from '../kalman/sparse';
import { Gyro } from './gyro';
import { MeasurementModel } from './measurementModel';
import { NominalState } from './state';
import type { ErrorModel, MotionModel, Prediction, StateBlock, StateSetter } from './state';

export interface ModelDesign {
  /** Its states come first, then those of `errors`, then the gyro's. */
  motion: MotionModel;
  errors: ErrorModel;
  /** It has no effect if the aircraft has no gyro. */
  usesGyro: boolean;
  holdsNorth: boolean;
}

/** How a filter gets its linearised measurements, and where its corrections go. */
export interface Linearization {
  /** Gives null for a measurement that is lost or unusable. The next call overwrites the result. */
  linearize(epoch: number, index: number): LinearizedMeasurement | null;
  /** Adds a correction to the state about which measurements are linearised. */
  rectify(correction: Float64Array): void;
}

/**
 * Assembles a motion model, an error model and a gyro into one state vector, with its nominal
 * state.
 */
export class StateSpaceModel implements Linearization {
  readonly size: number;
  readonly nominal: NominalState;
  readonly prediction: Prediction;
  /** These are the noises of every block but the motion model. */
  readonly sensorNoises: NoiseSource[];

  private readonly sensors: StateBlock[];
  private readonly gyro: Gyro | undefined;
  private readonly measurementModel: MeasurementModel;
  private readonly turnRate: LinearizedMeasurement;
  private readonly initialSigmas: Float64Array;

  constructor(
    private readonly input: FilterInput,
    { motion, errors, usesGyro, holdsNorth }: ModelDesign,
  ) {
    const { earth, initialEstimate, dataSheet } = input;
    const gyroSheet = usesGyro ? dataSheet?.gyro : undefined;
    this.gyro = gyroSheet && new Gyro(gyroSheet, motion.size + errors.size);
    this.sensors = this.gyro ? [errors, this.gyro] : [errors];
    this.sensorNoises = this.sensors.flatMap(({ noises }) => noises);
    this.size = this.sensors.reduce((size, block) => size + block.size, motion.size);

    this.nominal = new NominalState(earth, this.size, holdsNorth);
    const { frame, state } = this.nominal;
    const { latRad, lonRad, heightM } = initialEstimate.position;
    frame.place(latRad, lonRad, heightM);
    this.initialSigmas = new Float64Array(this.size);
    const setState: StateSetter = (index, value, sigma) => {
      state[index] = value;
      this.initialSigmas[index] = sigma;
    };
    for (const block of [motion, ...this.sensors]) block.initialize(setState, initialEstimate);

    this.prediction = { epoch: 0, stepS: 0, frame, state, transition: new SparseMatrix(this.size) };
    this.measurementModel = new MeasurementModel(
      input,
      this.nominal,
      errors,
      epochsPerMultipath(input),
    );
    this.turnRate = new LinearizedMeasurement(this.size);
  }

  /** Gives a new core the initial covariance. */
  initializeCore(core: KalmanCore): KalmanCore {
    this.initialSigmas.forEach((sigma, index) => core.addVariance(index, sigma));
    return core;
  }

  /**
   * Starts the prediction to `epoch`. The caller adds the motion, which `imm` does once for each
   * mode.
   */
  predictSensors(epoch: number): Prediction {
    const { prediction } = this;
    const { timeS } = this.input;
    prediction.epoch = epoch;
    prediction.stepS = timeS[epoch] - timeS[epoch - 1];
    prediction.transition.clear();
    for (const block of this.sensors) block.predict(prediction);
    return prediction;
  }

  linearize(epoch: number, index: number): LinearizedMeasurement | null {
    const { kind, value } = this.input.measurements;
    if (!isUsable(this.input.measurements, index)) return null;
    if (kind[index] !== MeasurementKind.turnRate) {
      return this.measurementModel.linearize(epoch, index);
    }
    return this.gyro?.linearize(this.turnRate, this.nominal, value[index]) ?? null;
  }

  rectify(correction: Float64Array): void {
    this.nominal.add(correction);
  }
}

function epochsPerMultipath({ timeS, errorSigmas }: FilterInput): number {
  if (!errorSigmas || timeS.length < 2) return 1;
  return Math.max(1, MULTIPATH_CORRELATION_S / medianStep(timeS));
}
