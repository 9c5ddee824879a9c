import { LevelFrame } from '@shared/geodesy/levelFrame';
import type { Recording } from '@shared/run/recording';
import { Fate } from '@shared/run/solution';
import { KalmanCore } from './core/kalman';
import { SparseMatrix } from './core/sparse';
import { divergenceReason } from './divergence';
import { MeasurementModel } from './models/measurementModel';
import { ReceiverBiases } from './models/receiverBiases';
import { POSITION, type AdaptationRule, type Prediction, type StateBlock } from './parts';
import { SolutionWriter, type Estimates } from './solutionWriter';

/** The extended sequential filter of Kruczynski 4.6.2, for one recording. */
export class SequentialFilter {
  private readonly biases: ReceiverBiases;
  private readonly core: KalmanCore;
  private readonly frame: LevelFrame;
  private readonly prediction: Prediction;
  private readonly measurementModel: MeasurementModel;
  private readonly writer: SolutionWriter;

  constructor(
    private readonly recording: Recording,
    private readonly motion: StateBlock,
    private readonly adaptation?: AdaptationRule,
  ) {
    const { latRad, lonRad, heightM } = recording.initialEstimate.position;
    const frame = new LevelFrame(recording.earth).place(latRad, lonRad, heightM);
    const biases = new ReceiverBiases(motion.size);
    const core = new KalmanCore(motion.size + biases.size);
    motion.initialize(core, recording.initialEstimate);
    biases.initialize(core, recording.initialEstimate);

    this.frame = frame;
    this.biases = biases;
    this.core = core;
    this.prediction = {
      stepS: 0,
      frame,
      state: core.state,
      transition: new SparseMatrix(core.size),
    };
    this.measurementModel = new MeasurementModel(recording, frame, core.state, biases);
    this.writer = new SolutionWriter(recording, core, frame, biases);
  }

  solve(): Estimates {
    const { timeS } = this.recording;
    const { estimates } = this.writer;
    estimates.adaptation = this.adaptation?.history ?? {};
    for (let epoch = 0; epoch < timeS.length; epoch++) {
      if (epoch > 0) this.predict(epoch);
      this.correct(epoch);

      const reason = divergenceReason(this.core, this.frame);
      if (reason !== null) {
        estimates.divergence = { timeS: timeS[epoch], reason };
        break;
      }
      this.writer.write(epoch);
      this.adaptation?.record(epoch);
    }
    return estimates;
  }

  private predict(epoch: number): void {
    const { core, motion, biases, prediction } = this;
    const { timeS } = this.recording;
    prediction.stepS = timeS[epoch] - timeS[epoch - 1];
    prediction.transition.clear();
    motion.predict(prediction);
    biases.predict(prediction);
    core.propagateCovariance(prediction.transition);
    core.addNoise(motion.noise, 1);
    core.addNoise(biases.noise, 1);
    this.rectify();
  }

  private correct(epoch: number): void {
    const { firstOfEpoch, value } = this.recording.measurements;
    const { residuals } = this.writer.estimates;
    let isFirst = true;
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      if (Number.isNaN(value[index])) {
        residuals.fate[index] = Fate.lost;
        continue;
      }
      const observation = this.measurementModel.observe(epoch, index);
      residuals.value[index] = observation.residual;
      residuals.variance[index] = this.core.residualVariance(observation);
      residuals.fate[index] = Fate.used;

      this.adaptation?.beforeUpdate(this.core, observation, isFirst);
      this.core.update(observation);
      this.rectify();
      isFirst = false;
    }
  }

  /**
   * Moves the frame to the estimated position. The study keeps its axes pointing north and leaves
   * their turning out of Φ, which makes σ up to 14 % smaller in poor geometry.
   */
  private rectify(): void {
    const { state } = this.core;
    this.frame.moveHoldingNorth(state[POSITION], state[POSITION + 1], state[POSITION + 2]);
    state.fill(0, POSITION, POSITION + 3);
  }
}
