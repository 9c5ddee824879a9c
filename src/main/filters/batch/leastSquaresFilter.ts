import { MeasurementKind, startOfCycles, type FilterInput } from '../filterInput';
import { Usage } from '@shared/run/solution';
import { NominalState } from '../nominalState';
import { SolutionWriter, type FilterOutput } from '../solutionWriter';
import { BATCH_BIASES, BATCH_STATES, BatchSolver } from './batchSolver';
import { sightingsBetween, type Sighting } from './window';

export interface LeastSquaresSettings {
  cycles: number;
  maxSigma: number;
}

/** What to solve at an epoch, and from which measurements. */
type Planner = (epoch: number) => { solver: BatchSolver; sightings: Sighting[] };

/** Velocity and clock drift. */
const RATES_FOR_VELOCITY = 4;

export function solveEpochByEpoch(
  input: FilterInput,
  settings: LeastSquaresSettings,
): FilterOutput {
  const { timeS, measurements, earth, initialEstimate } = input;
  const writer = new SolutionWriter(input, BATCH_BIASES);
  const { innovations } = writer.estimates;
  const noFix = new Uint8Array(timeS.length);
  measurements.value.forEach((value, index) => {
    innovations.usage[index] = Number.isNaN(value) ? Usage.lost : Usage.unused;
  });
  const plan = input.isSequential ? lastCycles(input, settings) : singleEpoch(input, settings);

  const guess = new NominalState(earth, BATCH_STATES);
  const { latRad, lonRad, heightM } = initialEstimate.position;
  guess.frame.place(latRad, lonRad, heightM);
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    const { solver, sightings } = plan(epoch);
    const fix = solver.solve(epoch, sightings, guess);
    if (typeof fix === 'number') {
      noFix[epoch] = fix;
      continue;
    }
    writer.write(epoch, fix.point, fix);
    sightings.forEach((sighting, i) => {
      if (sighting.epoch !== epoch) return;
      const { value, variance } = fix.residualOf(i);
      innovations.value[sighting.index] = value;
      innovations.variance[sighting.index] = variance;
      innovations.usage[sighting.index] = Usage.used;
    });
    guess.copy(fix.point);
  }
  return { ...writer.estimates, noFix };
}

/** With too few range rates there is still a position, and no velocity. */
function singleEpoch(input: FilterInput, { maxSigma }: LeastSquaresSettings): Planner {
  const { kind } = input.measurements;
  const withVelocity = new BatchSolver(input, 1, maxSigma);
  const positionOnly = new BatchSolver(input, 0, maxSigma);
  return (epoch) => {
    const all = sightingsBetween(input, epoch, epoch);
    const withoutRates = all.filter(({ index }) => kind[index] !== MeasurementKind.pseudorangeRate);
    return all.length - withoutRates.length >= RATES_FOR_VELOCITY
      ? { solver: withVelocity, sightings: all }
      : { solver: positionOnly, sightings: withoutRates };
  };
}

/** A turn changes the velocity by tens of m/s over a few cycles, so acceleration is solved for. */
function lastCycles(input: FilterInput, { cycles, maxSigma }: LeastSquaresSettings): Planner {
  const solver = new BatchSolver(input, 2, maxSigma);
  return (epoch) => ({
    solver,
    sightings: sightingsBetween(input, startOfCycles(input, epoch, cycles), epoch),
  });
}
