import { emptyColumns, type Columns } from '@shared/columns';
import { Usage, type InnovationColumns } from '@shared/run/solution';
import type { Estimator } from '../estimator';
import { usageOfSkipped, type FilterInput } from '../filterInput';
import { NominalState, type BiasIndices, type Estimate } from '../models/state';
import { StateSpaceModel, type Linearization, type ModelDesign } from '../models/stateSpaceModel';
import type { AdaptationRule } from './adaptation';
import { KalmanCore, type NoiseSource } from './core';
import { IteratedUpdate } from './iteratedUpdate';

export interface KalmanDesign extends ModelDesign {
  /** With 0 it is the extended filter, and with Infinity the nominal state is never rectified. */
  rectifyEveryS: number;
  /** Whether each epoch is an `IteratedUpdate`. That needs an extended filter with no adaptation. */
  isIterated?: boolean;
  rule?: AdaptationRule;
  /** Whether to use the measurement with this index. If it is missing, none is rejected. */
  accepts?: (index: number) => boolean;
}

/**
 * A Kalman filter that takes one scalar measurement at a time, with the equations of `KalmanCore`.
 * It estimates the error x of a nominal state X, and its estimate is X + x. To rectify is to set
 *
 *     X ← X + x        x ← 0
 *
 * The extended filter (the study's section 4.6.2) does so after every measurement. The linearised
 * filter, which the study calls the standard one (4.6.1), does so only every `rectifyEveryS`.
 */
export class KalmanFilter implements Estimator {
  readonly biasIndices: BiasIndices;
  readonly diagnostics: Columns<string>;

  private readonly model: StateSpaceModel;
  private readonly core: KalmanCore;
  private readonly iteration: IteratedUpdate | undefined;
  private readonly linearization: Linearization;
  private readonly noises: NoiseSource[];
  private readonly plottedStates: { index: number; column: Float64Array }[];
  private readonly estimate: Estimate;
  private readonly isExtended: boolean;
  private rectifiedAtS: number;

  /** The smoother's `newCore` makes a core that logs its steps. */
  constructor(
    private readonly input: FilterInput,
    private readonly design: KalmanDesign,
    newCore = (size: number): KalmanCore => new KalmanCore(size),
  ) {
    const { motion, errors, rule, holdsNorth } = design;
    const model = new StateSpaceModel(input, design);
    this.model = model;
    this.core = model.initializeCore(newCore(model.size));
    this.iteration = design.isIterated ? new IteratedUpdate(model, this.core) : undefined;
    this.linearization = this.iteration ?? model;
    this.noises = [...motion.noises, ...model.sensorNoises];
    this.biasIndices = errors;
    this.isExtended = design.rectifyEveryS === 0;
    this.rectifiedAtS = input.timeS[0];
    this.estimate = {
      mean: this.isExtended ? model.nominal : new NominalState(input.earth, model.size, holdsNorth),
      covariance: this.core,
    };

    const indices = motion.plottedStates ?? {};
    const columns = emptyColumns(Object.keys(indices), input.timeS.length);
    this.plottedStates = Object.entries(indices).map(([id, index]) => ({
      index,
      column: columns[id],
    }));
    this.diagnostics = { ...columns, ...rule?.diagnostics };
  }

  predict(epoch: number): void {
    const { core, model } = this;
    const prediction = model.predictSensors(epoch);
    this.design.motion.predict(prediction);
    model.nominal.moveFrame();
    if (!this.isExtended) core.propagatePerturbation(prediction.transition);
    core.propagateCovariance(prediction.transition);
    core.addNoise(this.noises, 1);
  }

  update(epoch: number, innovations: InnovationColumns): Estimate {
    if (this.iteration) this.iteration.run(() => this.updateWithEach(epoch, innovations));
    else this.updateWithEach(epoch, innovations);
    if (!this.isExtended) this.updateLinearizedMean(this.input.timeS[epoch]);
    return this.estimate;
  }

  finishEpoch(epoch: number): void {
    const { state } = this.estimate.mean;
    this.design.rule?.record(epoch);
    for (const { index, column } of this.plottedStates) column[epoch] = state[index];
  }

  private updateWithEach(epoch: number, innovations: InnovationColumns): void {
    const { core } = this;
    const { rule, accepts } = this.design;
    const { firstOfEpoch, value } = this.input.measurements;
    let isFirst = true;
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      const measurement = this.linearization.linearize(epoch, index);
      if (!measurement) {
        innovations.usage[index] = usageOfSkipped(value[index]);
        continue;
      }
      innovations.value[index] = core.innovationOf(measurement);
      innovations.variance[index] = core.innovationVariance(measurement);
      const isAccepted = accepts?.(index) ?? true;
      innovations.usage[index] = isAccepted ? Usage.used : Usage.rejected;
      if (!isAccepted) continue;

      rule?.beforeUpdate(core, measurement, isFirst);
      core.update(measurement);
      if (this.isExtended) this.rectify();
      isFirst = false;
    }
  }

  /** Sets the linearised filter's estimate to X + x, and rectifies if that is due. */
  private updateLinearizedMean(timeS: number): void {
    this.estimate.mean.copy(this.model.nominal).add(this.core.perturbation);
    if (timeS - this.rectifiedAtS < this.design.rectifyEveryS) return;
    this.rectifiedAtS = timeS;
    this.rectify();
  }

  private rectify(): void {
    this.linearization.rectify(this.core.perturbation);
    this.core.perturbation.fill(0);
  }
}
