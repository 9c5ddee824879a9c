import { emptyColumns } from '@shared/columns';
import type { FilterInput } from '../filterInput';
import { divergenceReason } from '../divergence';
import { ModelledErrors } from '../models/modelledErrors';
import { ModeMotion } from '../models/modeMotion';
import { allowForCurvature, SolutionWriter, type FilterOutput } from '../solutionWriter';
import { System } from '../system';
import type { ImmPass, FilterCache } from '../filterCache';
import { EpochUpdate, type EpochFit } from './epochUpdate';
import { excerptOf } from './excerpt';
import { Gate } from './gate';
import { inquire } from './inquiry';
import { addManoeuvre, ManoeuvreDetector, type Manoeuvres } from './manoeuvres';
import { ModeBank } from './modeBank';
import { switchingOver, type Mode } from './modes';

export interface ImmDesign {
  modes: readonly Mode[];
  /** Of a residual² over its variance. Infinity rejects nothing. */
  gate: number;
  usesGyro: boolean;
}

/** An interacting multiple model filter with states for the range errors, for one input. */
class ImmFilter {
  readonly gate: Gate;
  readonly manoeuvres: Manoeuvres;
  logLikelihood = 0;
  private readonly motions: ModeMotion[];
  private readonly errors: ModelledErrors;
  private readonly system: System;
  private readonly bank: ModeBank;
  private readonly writer: SolutionWriter;
  private readonly update: EpochUpdate;
  private readonly detector: ManoeuvreDetector | undefined;
  private switching = { stepS: NaN, chances: [] as number[][] };

  /** Given `knownManoeuvres`, it allows for those, and looks for no others. */
  constructor(
    private readonly input: FilterInput,
    private readonly design: ImmDesign,
    knownManoeuvres?: Manoeuvres,
  ) {
    this.manoeuvres = knownManoeuvres ?? new Map<number, never>();
    const { modes, gate, usesGyro } = design;
    this.motions = modes.map((mode) => new ModeMotion(() => mode));
    const [motion] = this.motions;
    this.gate = new Gate(input, gate, (epoch, doubtM, sources) => {
      const excerpt = excerptOf(input, this.writer.estimates, epoch, doubtM);
      return inquire(excerpt, sources, (rest) => logLikelihoodOf(rest, design, this.manoeuvres));
    });
    const errors = new ModelledErrors(input, motion.size, this.gate.restarts);
    this.errors = errors;
    this.system = new System(input, { motion, errors, usesGyro, holdsNorth: false });
    this.bank = new ModeBank(modes.map(() => this.system.startCore()));
    this.writer = new SolutionWriter(input, errors);
    const { system, bank, writer } = this;
    this.update = new EpochUpdate(input, system, bank, this.gate, writer.estimates.innovations);
    if (!knownManoeuvres) {
      this.detector = new ManoeuvreDetector(input, system.nominal, bank, this.manoeuvres);
    }
  }

  solve(): FilterOutput {
    const { bank, writer } = this;
    const { nominal } = this.system;
    const { timeS } = this.input;
    const { estimates } = writer;
    const names = this.design.modes.map(({ name }) => name);
    estimates.diagnostics = emptyColumns(names, timeS.length);
    const columns = Object.values(estimates.diagnostics);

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
    allowForCurvature(estimates.positionCovarianceM2);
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

  private correct(epoch: number): void {
    const nowS = this.input.timeS[epoch];
    const known = this.manoeuvres.get(nowS);
    if (known) addManoeuvre(this.bank, known, nowS);
    this.gate.beginEpoch(epoch);
    const update = (): EpochFit => this.update.run(epoch);
    const fit = this.detector ? this.detector.update(epoch, update) : update();
    this.logLikelihood += fit.logLikelihood;
    this.update.commit(epoch);
  }
}

export function runImm(input: FilterInput, design: ImmDesign, cache?: FilterCache): ImmPass {
  const key = JSON.stringify(design);
  const known = cache?.get(key);
  if (known) return known;
  const filter = new ImmFilter(input, design);
  const pass = { estimates: filter.solve(), gate: filter.gate, manoeuvres: filter.manoeuvres };
  cache?.set(key, pass);
  return pass;
}

function logLikelihoodOf(input: FilterInput, design: ImmDesign, manoeuvres: Manoeuvres): number {
  const filter = new ImmFilter(input, { ...design, gate: Infinity }, manoeuvres);
  return filter.solve().divergence ? -Infinity : filter.logLikelihood;
}
