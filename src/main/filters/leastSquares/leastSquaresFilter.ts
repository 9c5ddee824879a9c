import { group, quantity, wholeQuantity } from '@shared/fields';
import { Usage, type InnovationColumns } from '@shared/run/solution';
import { runEstimator, type Estimator, type NoFixReason } from '../estimator';
import { defineFamily } from '../family';
import { isUsable, MeasurementKind, startOfCycles, usageOfSkipped } from '../filterInput';
import type { FilterInput } from '../filterInput';
import { NominalState, type Estimate } from '../models/state';
import { BATCH_ERRORS, BATCH_STATES, BatchSolver, type BatchMember } from './batchSolver';

/** Velocity and clock drift are four unknowns. */
const MIN_RATES_FOR_VELOCITY = 4;

interface LeastSquaresSettings {
  cycles: number;
  maxSigma: number;
}

/** Chooses what to solve for at an epoch, and from which measurements. */
type BatchChooser = (epoch: number) => { solver: BatchSolver; batch: BatchMember[] };

export const leastSquares = defineFamily({
  name: 'least-squares',
  description: 'A single-point solution from the latest measurements alone',
  parameters: group({
    cycles: wholeQuantity(
      3,
      [2, 20],
      'Measurement cycles in a fix, if the receiver has one channel',
    ),
    maxSigma: quantity(5000, 'm', [1, 1e6], 'Position σ above which there is no fix'),
  }),
  make: (input, settings) => runEstimator(input, new LeastSquaresFilter(input, settings)),
});

/**
 * A single-point solution at each epoch, by the weighted least squares of `BatchSolver`. It predicts
 * nothing, so it has no innovations, and reports its post-fit residuals in their place.
 */
class LeastSquaresFilter implements Estimator {
  readonly biasIndices = BATCH_ERRORS;
  private readonly choose: BatchChooser;
  /** The latest fix is where the next iteration starts. */
  private readonly guess: NominalState;

  constructor(
    private readonly input: FilterInput,
    settings: LeastSquaresSettings,
  ) {
    this.choose = input.isSequential ? lastCycles(input, settings) : singleEpoch(input, settings);
    this.guess = new NominalState(input.earth, BATCH_STATES);
    const { latRad, lonRad, heightM } = input.initialEstimate.position;
    this.guess.frame.place(latRad, lonRad, heightM);
  }

  update(epoch: number, residuals: InnovationColumns): Estimate | NoFixReason {
    const { firstOfEpoch, value } = this.input.measurements;
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      residuals.usage[index] = usageOfSkipped(value[index]);
    }
    const { solver, batch } = this.choose(epoch);
    const fix = solver.solve(epoch, batch, this.guess);
    if (typeof fix === 'number') return fix;

    batch.forEach((member, position) => {
      if (member.epoch !== epoch) return;
      const residual = fix.residualOf(position);
      residuals.value[member.index] = residual.value;
      residuals.variance[member.index] = residual.variance;
      residuals.usage[member.index] = Usage.used;
    });
    this.guess.copy(fix.mean);
    return fix;
  }
}

/** With too few pseudorange rates there is still a position, but no velocity. */
function singleEpoch(input: FilterInput, { maxSigma }: LeastSquaresSettings): BatchChooser {
  const { kind } = input.measurements;
  const withVelocity = new BatchSolver(input, 1, maxSigma);
  const positionOnly = new BatchSolver(input, 0, maxSigma);
  return (epoch) => {
    const all = batchOfEpochs(input, epoch, epoch);
    const withoutRates = all.filter(({ index }) => kind[index] !== MeasurementKind.pseudorangeRate);
    return all.length - withoutRates.length >= MIN_RATES_FOR_VELOCITY
      ? { solver: withVelocity, batch: all }
      : { solver: positionOnly, batch: withoutRates };
  };
}

/**
 * A turn changes the velocity by tens of m/s over a few cycles, so acceleration is solved for too.
 */
function lastCycles(input: FilterInput, { cycles, maxSigma }: LeastSquaresSettings): BatchChooser {
  const solver = new BatchSolver(input, 2, maxSigma);
  return (epoch) => ({
    solver,
    batch: batchOfEpochs(input, startOfCycles(input, epoch, cycles), epoch),
  });
}

/** The usable measurements of the epochs from `first` to `last`, but for the turn rates. */
function batchOfEpochs({ measurements }: FilterInput, first: number, last: number): BatchMember[] {
  const { firstOfEpoch, kind } = measurements;
  const batch: BatchMember[] = [];
  for (let epoch = first; epoch <= last; epoch++) {
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      if (kind[index] === MeasurementKind.turnRate || !isUsable(measurements, index)) continue;
      batch.push({ epoch, index });
    }
  }
  return batch;
}
