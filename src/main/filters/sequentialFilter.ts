import { emptyColumn } from '@shared/run/columns';
import type { Recording } from '@shared/run/recording';
import { Fate } from '@shared/run/solution';
import { KalmanCore, type NoiseSource } from './core/kalman';
import { SparseMatrix } from './core/sparse';
import { divergenceReason } from './divergence';
import { MeasurementModel } from './models/measurementModel';
import { ReceiverBiases } from './models/receiverBiases';
import type { AdaptationRule, Motion, Prediction, StateSetter } from './parts';
import { PathPoint } from './pathPoint';
import { SolutionWriter, type Estimates } from './solutionWriter';

/** What an adaptation rule may work on. */
export interface Adaptable {
  motion: Motion;
  biases: ReceiverBiases;
  epochs: number;
}

export interface FilterDesign {
  motion: Motion;
  /** 0 is the extended filter of 4.6.2, and Infinity the standard one of 4.6.1. */
  rectifyEveryS: number;
  adapt?: (parts: Adaptable) => AdaptationRule;
}

/** The sequential filter of Kruczynski 4.6, for one recording. */
export class SequentialFilter {
  private readonly biases: ReceiverBiases;
  private readonly noises: NoiseSource[];
  private readonly adaptation: AdaptationRule | undefined;
  private readonly core: KalmanCore;
  private readonly nominal: PathPoint;
  private readonly perturbed: PathPoint;
  private readonly prediction: Prediction;
  private readonly measurementModel: MeasurementModel;
  private readonly writer: SolutionWriter;
  private rectifiedAtS: number;

  constructor(
    private readonly recording: Recording,
    private readonly design: FilterDesign,
  ) {
    const { earth, timeS, initialEstimate } = recording;
    const { motion } = design;
    const biases = (this.biases = new ReceiverBiases(motion.size));
    const { size, covariance } = (this.core = new KalmanCore(motion.size + biases.size));
    const { frame, state } = (this.nominal = new PathPoint(earth, size));
    const { latRad, lonRad, heightM } = initialEstimate.position;
    frame.place(latRad, lonRad, heightM);
    const setState: StateSetter = (index, value, sigma) => {
      state[index] = value;
      covariance[index * size + index] = sigma * sigma;
    };
    motion.initialize(setState, initialEstimate);
    biases.initialize(setState, initialEstimate);

    this.noises = [...motion.noises, ...biases.noises];
    this.adaptation = design.adapt?.({ motion, biases, epochs: timeS.length });
    this.perturbed = new PathPoint(earth, size);
    this.prediction = { stepS: 0, frame, state, transition: new SparseMatrix(size) };
    this.measurementModel = new MeasurementModel(recording, frame, state, biases);
    this.writer = new SolutionWriter(recording, biases);
    this.rectifiedAtS = timeS[0];
  }

  solve(): Estimates {
    const { core, writer, adaptation } = this;
    const { timeS } = this.recording;
    const { estimates } = writer;
    const plotted = Object.entries(this.design.motion.plottedStates ?? {}).map(([name, index]) => ({
      index,
      column: (estimates.adaptation[name] = emptyColumn(timeS.length)),
    }));
    Object.assign(estimates.adaptation, adaptation?.history);

    for (let epoch = 0; epoch < timeS.length; epoch++) {
      if (epoch > 0) this.predict(timeS[epoch] - timeS[epoch - 1]);
      this.correct(epoch);

      const estimate = this.estimateAt(timeS[epoch]);
      const reason = divergenceReason(estimate, core);
      if (reason !== null) {
        estimates.divergence = { timeS: timeS[epoch], reason };
        break;
      }
      writer.write(epoch, estimate, core);
      adaptation?.record(epoch);
      for (const { index, column } of plotted) column[epoch] = estimate.state[index];
    }
    return estimates;
  }

  private get isExtended(): boolean {
    return this.design.rectifyEveryS === 0;
  }

  private predict(stepS: number): void {
    const { core, prediction } = this;
    prediction.stepS = stepS;
    prediction.transition.clear();
    this.design.motion.predict(prediction);
    this.biases.predict(prediction);
    this.nominal.settle();
    if (!this.isExtended) core.propagatePerturbation(prediction.transition);
    core.propagateCovariance(prediction.transition);
    core.addNoise(this.noises, 1);
  }

  private correct(epoch: number): void {
    const { core } = this;
    const { firstOfEpoch, value } = this.recording.measurements;
    const { residuals } = this.writer.estimates;
    let isFirst = true;
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      if (Number.isNaN(value[index])) {
        residuals.fate[index] = Fate.lost;
        continue;
      }
      const observation = this.measurementModel.observe(epoch, index);
      residuals.value[index] = core.residualOf(observation);
      residuals.variance[index] = core.residualVariance(observation);
      residuals.fate[index] = Fate.used;

      this.adaptation?.beforeUpdate(core, observation, isFirst);
      core.update(observation);
      if (this.isExtended) this.rectify();
      isFirst = false;
    }
  }

  /** The nominal path plus the perturbation, which the path takes over when that is due. */
  private estimateAt(timeS: number): PathPoint {
    if (this.isExtended) return this.nominal;
    if (timeS - this.rectifiedAtS < this.design.rectifyEveryS) {
      return this.perturbed.copy(this.nominal).add(this.core.perturbation);
    }
    this.rectifiedAtS = timeS;
    this.rectify();
    return this.nominal;
  }

  private rectify(): void {
    this.nominal.add(this.core.perturbation);
    this.core.perturbation.fill(0);
  }
}
