import { emptyColumns, type Columns } from '@shared/columns';
import type { InnovationColumns } from '@shared/run/solution';
import { runEstimator, type Estimator } from '../estimator';
import type { FilterInput } from '../filterInput';
import { allowForCurvature, type FilterOutput } from '../filterOutput';
import { KalmanCore } from '../kalman/core';
import { CorrelatedErrors } from '../models/correlatedErrors';
import { ModeMotion } from '../models/modeMotion';
import type { BiasIndices, Estimate } from '../models/state';
import { StateSpaceModel } from '../models/stateSpaceModel';
import { EpochUpdate, type EpochFit } from './epochUpdate';
import { FaultDetection } from './faultDetection';
import { identifyFaults, testWindowOf } from './faultIdentification';
import { addManoeuvre, ManoeuvreDetector, type Manoeuvres } from './manoeuvres';
import { ModeBank } from './modeBank';
import { transitionProbabilities, type Mode } from './modes';

export interface ImmDesign {
  modes: readonly Mode[];
  /** This is the innovation gate's threshold on the NIS. Infinity rejects nothing. */
  gate: number;
  usesGyro: boolean;
}

/** One run of the filter, with what the smoother needs to know of it. */
export interface ImmPass {
  output: FilterOutput;
  faults: FaultDetection;
  manoeuvres: Manoeuvres;
}

/**
 * The passes that have been made over one input, by their design, so that the smoother can reuse
 * them.
 */
export type ImmCache = Map<string, ImmPass>;

/**
 * An interacting multiple model (IMM) filter. Each mode j is an extended Kalman filter with a
 * `ModeMotion` of its own, and all share one `CorrelatedErrors`. The estimate is their mixture,
 * weighted by the modes' probabilities μ:
 *
 *     x = Σⱼ μⱼ xⱼ        P = Σⱼ μⱼ (Pⱼ + (xⱼ − x)(xⱼ − x)ᵀ)
 *
 * `ModeBank` has the equations that mix the modes and update μ. `ManoeuvreDetector` allows for turns
 * that are harder than any mode, and `FaultDetection` keeps faulty measurements out.
 */
class ImmFilter implements Estimator {
  readonly biasIndices: BiasIndices;
  readonly diagnostics: Columns<string>;
  readonly faults: FaultDetection;
  readonly manoeuvres: Manoeuvres;
  /** This is the log-likelihood of all the measurements so far. */
  logLikelihood = 0;

  private readonly motions: ModeMotion[];
  private readonly errors: CorrelatedErrors;
  private readonly model: StateSpaceModel;
  private readonly bank: ModeBank;
  private readonly estimate: Estimate;
  private readonly epochUpdate: EpochUpdate;
  private readonly detector: ManoeuvreDetector | undefined;
  private readonly probabilityColumns: Float64Array[];
  private modeTransition = { stepS: NaN, probabilities: [] as number[][] };

  /** Given `knownManoeuvres`, it allows for those, and looks for no others. */
  constructor(
    private readonly input: FilterInput,
    private readonly design: ImmDesign,
    knownManoeuvres?: Manoeuvres,
  ) {
    const { modes, gate, usesGyro } = design;
    this.manoeuvres = knownManoeuvres ?? new Map<number, never>();
    this.faults = new FaultDetection(input, gate);
    this.motions = modes.map((mode) => new ModeMotion(() => mode));
    const [motion] = this.motions;
    const errors = new CorrelatedErrors(input, motion.size, this.faults.resets);
    const model = new StateSpaceModel(input, { motion, errors, usesGyro, holdsNorth: false });
    const bank = new ModeBank(modes.map(() => model.initializeCore(new KalmanCore(model.size))));
    this.biasIndices = this.errors = errors;
    this.model = model;
    this.bank = bank;
    this.estimate = { mean: model.nominal, covariance: bank };
    this.epochUpdate = new EpochUpdate(input, model, bank, this.faults);
    if (!knownManoeuvres) {
      this.detector = new ManoeuvreDetector(input, model.nominal, bank, this.manoeuvres);
    }
    const channelIds = modes.map(({ channelId }) => channelId);
    this.diagnostics = emptyColumns(channelIds, input.timeS.length);
    this.probabilityColumns = Object.values(this.diagnostics);
  }

  predict(epoch: number): void {
    const { bank, model, motions } = this;
    const prediction = model.predictSensors(epoch);
    const { stepS, state, transition } = prediction;
    if (stepS !== this.modeTransition.stepS) {
      const probabilities = transitionProbabilities(this.design.modes, stepS);
      this.modeTransition = { stepS, probabilities };
    }
    bank.mix(this.modeTransition.probabilities);

    // The modes move differently, so the nominal motion goes into each one's error state, to be
    // propagated by that mode's own Φ.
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
      core.addNoise(model.sensorNoises, 1);
    }
    model.nominal.add(bank.center());
  }

  update(epoch: number, innovations: InnovationColumns): Estimate {
    const nowS = this.input.timeS[epoch];
    const known = this.manoeuvres.get(nowS);
    if (known) addManoeuvre(this.bank, known, nowS);
    this.faults.beginEpoch(epoch);
    const update = (): EpochFit => this.epochUpdate.run(epoch, innovations);
    const fit = this.detector ? this.detector.update(epoch, update) : update();
    this.logLikelihood += fit.logLikelihood;
    this.epochUpdate.commit(epoch, innovations);
    return this.estimate;
  }

  finishEpoch(epoch: number, output: FilterOutput): void {
    const { probabilityColumns: columns, bank } = this;
    for (let mode = 0; mode < columns.length; mode++) {
      columns[mode][epoch] = bank.probabilities[mode];
    }

    const worstBias = this.errors.satellites.worstBiasTest(this.estimate);
    this.faults.review(epoch, worstBias, (resetSigmaM, sources) => {
      const window = testWindowOf(this.input, output, epoch, resetSigmaM);
      return identifyFaults(window, sources, (rest) => this.logLikelihoodOf(rest));
    });
  }

  /** Runs a filter like this one, but with no innovation gate, over other measurements. */
  private logLikelihoodOf(input: FilterInput): number {
    const filter = new ImmFilter(input, { ...this.design, gate: Infinity }, this.manoeuvres);
    return runEstimator(input, filter).divergence ? -Infinity : filter.logLikelihood;
  }
}

export function runImm(input: FilterInput, design: ImmDesign, cache?: ImmCache): ImmPass {
  const key = JSON.stringify(design);
  const known = cache?.get(key);
  if (known) return known;

  const filter = new ImmFilter(input, design);
  const output = runEstimator(input, filter);
  allowForCurvature(output.positionCovarianceM2);
  const pass = { output, faults: filter.faults, manoeuvres: filter.manoeuvres };
  cache?.set(key, pass);
  return pass;
}
