/** What every filter implements, and the one loop that runs a filter over the epochs. */
import type { Columns } from '@shared/columns';
import type { InnovationColumns, NoFix } from '@shared/run/solution';
import { segmentOf, type FilterInput } from './filterInput';
import { OutputWriter, type FilterOutput } from './filterOutput';
import { VELOCITY, type BiasIndices, type Estimate } from './models/state';

const MAX_HEIGHT_M = 100_000;
/** This is about orbital speed. */
const MAX_SPEED_MPS = 8000;

export type NoFixReason = (typeof NoFix)[keyof typeof NoFix];

/** A filter for one input. `runEstimator` calls its methods in the order below, once an epoch. */
export interface Estimator {
  readonly biasIndices: BiasIndices;
  /** Each of these columns has an element for each epoch, and becomes a channel of the solution. */
  readonly diagnostics?: Columns<string>;
  /**
   * The time update, from the previous epoch to this one. An estimator without it solves each epoch
   * by itself, so it may have epochs with no fix, and it cannot diverge.
   */
  predict?(epoch: number): void;
  /**
   * The measurement update. It fills in `innovations` for the epoch's measurements, and gives the
   * estimate or the reason that there is none. The next epoch may overwrite that estimate.
   */
  update(epoch: number, innovations: InnovationColumns): Estimate | NoFixReason;
  /** This is called once the epoch's estimate has been written to `output`. */
  finishEpoch?(epoch: number, output: FilterOutput): void;
}

/** Follows an estimator from outside, as the smoother does. */
export interface EpochObserver {
  /** The estimator stops after this epoch. */
  readonly lastEpoch: number;
  /** The estimate changes after the call, so an observer must copy what it keeps. */
  onEstimate(epoch: number, estimate: Estimate): void;
}

export function runEstimator(
  input: FilterInput,
  estimator: Estimator,
  observer?: EpochObserver,
): FilterOutput {
  const { timeS } = input;
  const lastEpoch = observer?.lastEpoch ?? timeS.length - 1;
  // The smoother runs a long input many times, so the output has room only for the epochs that run.
  const epochsRun = segmentOf(input, 0, lastEpoch + 1, input.initialEstimate);
  const writer = new OutputWriter(epochsRun, estimator.biasIndices);
  const { output } = writer;
  const isRecursive = estimator.predict !== undefined;
  output.diagnostics = estimator.diagnostics ?? {};
  if (!isRecursive) output.noFix = new Uint8Array(timeS.length);

  for (let epoch = 0; epoch <= lastEpoch; epoch++) {
    if (epoch > 0) estimator.predict?.(epoch);
    const estimate = estimator.update(epoch, output.innovations);
    if (typeof estimate === 'number') {
      output.noFix ??= new Uint8Array(timeS.length);
      output.noFix[epoch] = estimate;
      continue;
    }

    const reason = isRecursive ? divergenceReason(estimate) : null;
    if (reason !== null) {
      output.divergence = { timeS: timeS[epoch], reason };
      break;
    }
    writer.write(epoch, estimate);
    estimator.finishEpoch?.(epoch, output);
    observer?.onEstimate(epoch, estimate);
  }
  return output;
}

/** Gives the reason that a filter cannot go on, or null if it can. It is judged without the truth. */
function divergenceReason({ mean: { frame, state }, covariance }: Estimate): string | null {
  for (let i = 0; i < state.length; i++) {
    const variance = covariance.covarianceOf(i, i);
    if (!Number.isFinite(state[i] + variance)) return 'the estimate is no longer a finite number';
    if (variance < 0) return 'a variance became negative';
  }
  if (!(Math.abs(frame.heightM) < MAX_HEIGHT_M)) {
    return `the estimated height left ±${MAX_HEIGHT_M / 1000} km`;
  }
  const speedM2ps2 = state[VELOCITY] ** 2 + state[VELOCITY + 1] ** 2 + state[VELOCITY + 2] ** 2;
  if (speedM2ps2 > MAX_SPEED_MPS ** 2) {
    return `the estimated speed passed ${MAX_SPEED_MPS / 1000} km/s`;
  }
  return null;
}
