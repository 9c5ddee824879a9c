import { emptyColumns } from '@shared/run/columns';
import { MeasurementKind, type Recording } from '@shared/run/recording';
import { Fate } from '@shared/run/solution';
import { divergenceReason } from '../divergence';
import { ModelledErrors } from '../models/modelledErrors';
import { ModeMotion } from '../models/modeMotion';
import { SolutionWriter, type Estimates } from '../solutionWriter';
import { System } from '../system';
import type { ImmPass, Workings } from '../workings';
import { excerptOf } from './excerpt';
import { Gate } from './gate';
import { inquire } from './inquiry';
import { ModeBank } from './modeBank';
import { switchingOver, type Mode } from './modes';

export interface ImmDesign {
  modes: readonly Mode[];
  /** Of a residual² over its variance. Infinity rejects nothing. */
  gate: number;
  usesGyro: boolean;
}

/** An interacting multiple model filter with states for the range errors, for one recording. */
class ImmFilter {
  readonly gate: Gate;
  /** Of the measurements that were used. */
  logLikelihood = 0;
  private readonly motions: ModeMotion[];
  private readonly errors: ModelledErrors;
  private readonly system: System;
  private readonly bank: ModeBank;
  private readonly writer: SolutionWriter;
  private switching = { stepS: NaN, chances: [] as number[][] };

  constructor(
    private readonly recording: Recording,
    private readonly design: ImmDesign,
  ) {
    const { modes, gate, usesGyro } = design;
    this.motions = modes.map((mode) => new ModeMotion(() => mode));
    const [motion] = this.motions;
    this.gate = new Gate(recording, gate, (epoch, doubtM, sources) => {
      const excerpt = excerptOf(recording, this.writer.estimates.states, epoch, doubtM);
      return inquire(excerpt, sources, (rest) => logLikelihoodOf(rest, design));
    });
    const errors = new ModelledErrors(recording, motion.size, this.gate.restarts);
    this.errors = errors;
    this.system = new System(recording, { motion, errors, usesGyro, holdsNorth: false });
    this.bank = new ModeBank(modes.map(() => this.system.newCore()));
    this.writer = new SolutionWriter(recording, errors);
  }

  solve(): Estimates {
    const { bank, writer } = this;
    const { nominal } = this.system;
    const { timeS } = this.recording;
    const { estimates } = writer;
    const names = this.design.modes.map(({ name }) => name);
    estimates.adaptation = emptyColumns(names, timeS.length);
    const columns = Object.values(estimates.adaptation);

    for (let epoch = 0; epoch < timeS.length; epoch++) {
      if (epoch > 0) this.predict(epoch);
      this.correct(epoch);

      const reason = divergenceReason(nominal, bank);
      if (reason !== null) {
        estimates.divergence = { timeS: timeS[epoch], reason };
        break;
      }
      writer.write(epoch, nominal, bank);
      for (let mode = 0; mode < columns.length; mode++) {
        columns[mode][epoch] = bank.probabilities[mode];
      }
      this.gate.review(epoch, this.errors.satellites.leastPlausible(nominal.state, bank));
    }
    return estimates;
  }

  private predict(epoch: number): void {
    const { bank, system, motions } = this;
    const prediction = system.predictSensors(epoch);
    const { stepS, state, transition } = prediction;
    if (stepS !== this.switching.stepS) {
      this.switching = { stepS, chances: switchingOver(this.design.modes, stepS) };
    }
    bank.mix(this.switching.chances);

    // The modes move differently, so each takes over the nominal motion and carries it by its Φ.
    for (let i = 0; i < motions[0].size; i++) {
      for (const { perturbation } of bank.cores) perturbation[i] += state[i];
      state[i] = 0;
    }
    const sensorEntries = transition.count;
    for (let mode = 0; mode < motions.length; mode++) {
      const core = bank.cores[mode];
      transition.count = sensorEntries;
      motions[mode].predict(prediction);
      core.propagatePerturbation(transition);
      core.propagateCovariance(transition);
      core.addNoise(motions[mode].noises, 1);
      core.addNoise(system.sensorNoises, 1);
    }
    system.nominal.add(bank.center());
  }

  /** Rates go first: they show a manoeuvre before the ranges do, which can then be judged by it. */
  private correct(epoch: number): void {
    const { firstOfEpoch, kind } = this.recording.measurements;
    const end = firstOfEpoch[epoch + 1];
    for (let i = firstOfEpoch[epoch]; i < end; i++) if (isRate(kind[i])) this.measure(epoch, i);
    for (let i = firstOfEpoch[epoch]; i < end; i++) if (!isRate(kind[i])) this.measure(epoch, i);
  }

  private measure(epoch: number, index: number): void {
    const { bank, system, gate } = this;
    const { residuals } = this.writer.estimates;
    const isLost = Number.isNaN(this.recording.measurements.value[index]);
    const observation = isLost ? null : system.observe(epoch, index);
    if (!observation) {
      residuals.fate[index] = isLost ? Fate.lost : Fate.unused;
      return;
    }
    const { residual } = observation;
    const variance = bank.residualVariance(observation);
    residuals.value[index] = residual;
    residuals.variance[index] = variance;
    // A rate may be the first sign of a manoeuvre, so any mode may speak for it.
    const normalizedSquare = isRate(observation.kind)
      ? bank.leastNormalizedSquare(observation)
      : residual ** 2 / variance;
    const isAdmitted = gate.admits(epoch, index, residual, normalizedSquare);
    residuals.fate[index] = isAdmitted ? Fate.used : Fate.rejected;
    if (!isAdmitted) return;

    this.logLikelihood += bank.update(observation);
    system.nominal.add(bank.center());
  }
}

export function runImm(recording: Recording, design: ImmDesign, workings?: Workings): ImmPass {
  const key = JSON.stringify(design);
  const known = workings?.get(key);
  if (known) return known;
  const filter = new ImmFilter(recording, design);
  const pass = { estimates: filter.solve(), gate: filter.gate };
  workings?.set(key, pass);
  return pass;
}

function logLikelihoodOf(recording: Recording, design: ImmDesign): number {
  const filter = new ImmFilter(recording, { ...design, gate: Infinity });
  return filter.solve().divergence ? -Infinity : filter.logLikelihood;
}

function isRate(kind: number): boolean {
  return kind === MeasurementKind.rangeRate || kind === MeasurementKind.turnRate;
}
