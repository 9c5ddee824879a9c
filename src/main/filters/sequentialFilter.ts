import { emptyColumn } from '@shared/columns';
import type { FilterInput } from './filterInput';
import { Usage } from '@shared/run/solution';
import type { KalmanCore, NoiseSource } from './core/kalman';
import { divergenceReason } from './divergence';
import { IteratedUpdate } from './iteratedUpdate';
import type { AdaptationRule } from './parts';
import { NominalState } from './nominalState';
import { SolutionWriter, type FilterOutput } from './solutionWriter';
import { System, type Linearization, type SystemDesign } from './system';

export interface FilterDesign extends SystemDesign {
  /** 0 is the extended filter of 4.6.2, and Infinity the standard one of 4.6.1. */
  rectifyEveryS: number;
  /** Whether each epoch is an `IteratedUpdate`. It is for an extended filter with no rule. */
  isIterated?: boolean;
  rule?: AdaptationRule;
  /** Whether to use a measurement, by its index. */
  admit?: (index: number) => boolean;
}

/** Follows a filter, for the smoother. */
export interface FilterObserver {
  /** The filter stops after this epoch. */
  readonly lastEpoch: number;
  /** The filter runs on this core. */
  newCore(size: number): KalmanCore;
  /** The estimate changes after the call. */
  onEstimate(epoch: number, estimate: NominalState): void;
}

/** The sequential filter of Kruczynski 4.6, for one input. */
export class SequentialFilter {
  private readonly system: System;
  private readonly core: KalmanCore;
  private readonly iteration: IteratedUpdate | undefined;
  private readonly linearization: Linearization;
  private readonly noises: NoiseSource[];
  private readonly perturbed: NominalState;
  private readonly writer: SolutionWriter;
  private rectifiedAtS: number;

  constructor(
    private readonly input: FilterInput,
    private readonly design: FilterDesign,
    private readonly observer?: FilterObserver,
  ) {
    this.system = new System(input, design);
    this.core = this.system.startCore(observer?.newCore(this.system.size));
    this.iteration = design.isIterated ? new IteratedUpdate(this.system, this.core) : undefined;
    this.linearization = this.iteration ?? this.system;
    this.noises = [...design.motion.noises, ...this.system.sensorNoises];
    this.perturbed = new NominalState(input.earth, this.system.size, design.holdsNorth);
    this.writer = new SolutionWriter(input, design.errors);
    this.rectifiedAtS = input.timeS[0];
  }

  solve(): FilterOutput {
    const { core, iteration, writer, observer } = this;
    const { motion, rule } = this.design;
    const { timeS } = this.input;
    const { estimates } = writer;
    const plotted = Object.entries(motion.plottedStates ?? {}).map(([name, index]) => {
      const column = emptyColumn(timeS.length);
      estimates.diagnostics[name] = column;
      return { index, column };
    });
    Object.assign(estimates.diagnostics, rule?.history);

    const lastEpoch = observer?.lastEpoch ?? timeS.length - 1;
    for (let epoch = 0; epoch <= lastEpoch; epoch++) {
      if (epoch > 0) this.predict(epoch);
      if (iteration) iteration.run(() => this.correct(epoch));
      else this.correct(epoch);

      const estimate = this.estimateAt(timeS[epoch]);
      const reason = divergenceReason(estimate, core);
      if (reason !== null) {
        estimates.divergence = { timeS: timeS[epoch], reason };
        break;
      }
      writer.write(epoch, estimate, core);
      rule?.record(epoch);
      observer?.onEstimate(epoch, estimate);
      for (const { index, column } of plotted) column[epoch] = estimate.state[index];
    }
    return estimates;
  }

  private get isExtended(): boolean {
    return this.design.rectifyEveryS === 0;
  }

  private predict(epoch: number): void {
    const { core, system } = this;
    const prediction = system.predictSensors(epoch);
    this.design.motion.predict(prediction);
    system.nominal.settle();
    if (!this.isExtended) core.propagatePerturbation(prediction.transition);
    core.propagateCovariance(prediction.transition);
    core.addNoise(this.noises, 1);
  }

  private correct(epoch: number): void {
    const { core } = this;
    const { rule, admit } = this.design;
    const { firstOfEpoch, value } = this.input.measurements;
    const { innovations } = this.writer.estimates;
    let isFirst = true;
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      const isLost = Number.isNaN(value[index]);
      const observation = isLost ? null : this.linearization.observe(epoch, index);
      if (!observation) {
        innovations.usage[index] = isLost ? Usage.lost : Usage.unused;
        continue;
      }
      innovations.value[index] = core.residualOf(observation);
      innovations.variance[index] = core.residualVariance(observation);
      const isAdmitted = admit?.(index) ?? true;
      innovations.usage[index] = isAdmitted ? Usage.used : Usage.rejected;
      if (!isAdmitted) continue;

      rule?.beforeUpdate(core, observation, isFirst);
      core.update(observation);
      if (this.isExtended) this.rectify();
      isFirst = false;
    }
  }

  /** The nominal path plus the perturbation, which the path takes over when that is due. */
  private estimateAt(timeS: number): NominalState {
    const { nominal } = this.system;
    if (this.isExtended) return nominal;
    if (timeS - this.rectifiedAtS < this.design.rectifyEveryS) {
      return this.perturbed.copy(nominal).add(this.core.perturbation);
    }
    this.rectifiedAtS = timeS;
    this.rectify();
    return nominal;
  }

  private rectify(): void {
    this.linearization.rectify(this.core.perturbation);
    this.core.perturbation.fill(0);
  }
}
