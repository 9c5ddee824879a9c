import { medianStep } from '@shared/numbers';
import { MULTIPATH_CORRELATION_S } from '@shared/run/receiver';
import { MeasurementKind, type FilterInput } from './filterInput';
import { KalmanCore, LinearizedMeasurement, type NoiseSource } from './core/kalman';
import { SparseMatrix } from './core/sparse';
import { Gyro } from './models/gyro';
import { MeasurementModel } from './models/measurementModel';
import type { ErrorModel, Motion, Prediction, StateBlock, StateSetter } from './parts';
import { NominalState } from './nominalState';

export interface SystemDesign {
  /** Its states come first, then those of `errors`, then the gyro's. */
  motion: Motion;
  errors: ErrorModel;
  /** If the aircraft has one. */
  usesGyro: boolean;
  holdsNorth: boolean;
}

/** How a filter gets its linearised measurements, and where its corrections go. */
export interface Linearization {
  /** Null for a measurement that the filter cannot use. The next call overwrites the result. */
  observe(epoch: number, index: number): LinearizedMeasurement | null;
  /** Moves the estimate, from which the innovations are taken. */
  rectify(correction: Float64Array): void;
}

/** A filter's states and measurements, linearised about its nominal path. */
export class System implements Linearization {
  readonly size: number;
  readonly nominal: NominalState;
  readonly prediction: Prediction;
  /** Of every block but the motion. */
  readonly sensorNoises: NoiseSource[];

  private readonly sensors: StateBlock[];
  private readonly gyro: Gyro | undefined;
  private readonly model: MeasurementModel;
  private readonly turnRate: LinearizedMeasurement;
  private readonly initialSigmas: Float64Array;

  constructor(
    private readonly input: FilterInput,
    { motion, errors, usesGyro, holdsNorth }: SystemDesign,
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
    this.model = new MeasurementModel(input, this.nominal, errors, epochsPerReflection(input));
    this.turnRate = new LinearizedMeasurement(this.size);
  }

  /** Gives a new core the initial covariance. */
  startCore(core = new KalmanCore(this.size)): KalmanCore {
    this.initialSigmas.forEach((sigma, index) => core.widen(index, sigma));
    return core;
  }

  /** Starts the prediction to `epoch`, and leaves the motion's part of it to be done. */
  predictSensors(epoch: number): Prediction {
    const { prediction } = this;
    const { timeS } = this.input;
    prediction.epoch = epoch;
    prediction.stepS = timeS[epoch] - timeS[epoch - 1];
    prediction.transition.clear();
    for (const block of this.sensors) block.predict(prediction);
    return prediction;
  }

  observe(epoch: number, index: number): LinearizedMeasurement | null {
    const { kind, value } = this.input.measurements;
    if (!this.input.measurements.isValid[index]) return null;
    if (kind[index] !== MeasurementKind.turnRate) return this.model.observe(epoch, index);
    return this.gyro?.observe(this.turnRate, this.nominal, value[index]) ?? null;
  }

  rectify(correction: Float64Array): void {
    this.nominal.add(correction);
  }
}

function epochsPerReflection({ timeS, errorSigmas }: FilterInput): number {
  if (!errorSigmas || timeS.length < 2) return 1;
  return Math.max(1, MULTIPATH_CORRELATION_S / medianStep(timeS));
}
