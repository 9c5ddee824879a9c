import { MeasurementKind, type Recording } from '@shared/run/receiver';
import { Usage } from '@shared/run/solution';
import { NominalState } from '../nominalState';
import { SolutionWriter, type Estimates } from '../solutionWriter';
import { BATCH_BIASES, BATCH_STATES, BatchSolver } from './batchSolver';
import { seesAllAtOnce, sightingsBetween, startOfCycles, type Sighting } from './window';

export interface LeastSquaresSettings {
  cycles: number;
  maxSigma: number;
}

/** What to solve at an epoch, and from which measurements. */
type Planner = (epoch: number) => { solver: BatchSolver; sightings: Sighting[] };

/** Velocity and clock drift. */
const RATES_FOR_VELOCITY = 4;

export function solveEpochByEpoch(recording: Recording, settings: LeastSquaresSettings): Estimates {
  const { timeS, measurements, earth, initialEstimate } = recording;
  const writer = new SolutionWriter(recording, BATCH_BIASES);
  const { residuals } = writer.estimates;
  const noFix = new Uint8Array(timeS.length);
  measurements.value.forEach((value, index) => {
    residuals.fate[index] = Number.isNaN(value) ? Usage.lost : Usage.unused;
  });
  const isAllAtOnce = measurements.reductions !== undefined || seesAllAtOnce(recording);
  const plan = isAllAtOnce ? singleEpoch(recording, settings) : lastCycles(recording, settings);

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
      residuals.value[sighting.index] = value;
      residuals.variance[sighting.index] = variance;
      residuals.fate[sighting.index] = Usage.used;
    });
    guess.copy(fix.point);
  }
  return { ...writer.estimates, noFix };
}

/** With too few range rates there is still a position, and no velocity. */
function singleEpoch(recording: Recording, { maxSigma }: LeastSquaresSettings): Planner {
  const { kind } = recording.measurements;
  const withVelocity = new BatchSolver(recording, 1, maxSigma);
  const positionOnly = new BatchSolver(recording, 0, maxSigma);
  return (epoch) => {
    const all = sightingsBetween(recording, epoch, epoch);
    const withoutRates = all.filter(({ index }) => kind[index] !== MeasurementKind.rangeRate);
    return all.length - withoutRates.length >= RATES_FOR_VELOCITY
      ? { solver: withVelocity, sightings: all }
      : { solver: positionOnly, sightings: withoutRates };
  };
}

/** A turn changes the velocity by tens of m/s over a few cycles, so acceleration is solved for. */
function lastCycles(recording: Recording, { cycles, maxSigma }: LeastSquaresSettings): Planner {
  const solver = new BatchSolver(recording, 2, maxSigma);
  return (epoch) => ({
    solver,
    sightings: sightingsBetween(recording, startOfCycles(recording, epoch, cycles), epoch),
  });
}
