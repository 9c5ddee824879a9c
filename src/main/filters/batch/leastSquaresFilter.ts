import { MeasurementKind, type Recording } from '@shared/run/recording';
import { Fate } from '@shared/run/solution';
import { startPositionAndVelocity } from '../models/startMotion';
import type { PathPoint } from '../pathPoint';
import { SolutionWriter, type Estimates } from '../solutionWriter';
import { BatchSolver, type BatchFix } from './batchSolver';
import { seesAllAtOnce, sightingsBetween, startOfCycles, type Sighting } from './window';

export interface LeastSquaresSettings {
  cycles: number;
  maxSigma: number;
}

interface Attempt {
  sightings: Sighting[];
  unknowns: number[];
}

/** Velocity and clock drift. */
const RATES_FOR_VELOCITY = 4;

export function solveEpochByEpoch(recording: Recording, settings: LeastSquaresSettings): Estimates {
  const { timeS, measurements } = recording;
  const solver = new BatchSolver(recording, settings.maxSigma);
  const writer = new SolutionWriter(recording, solver.biases);
  const { estimates } = writer;
  const noFix = (estimates.noFix = new Uint8Array(timeS.length));
  estimates.residuals.fate = Uint8Array.from(measurements.value, (value) =>
    Number.isNaN(value) ? Fate.lost : Fate.unused,
  );
  const attemptAt = seesAllAtOnce(recording)
    ? (epoch: number) => singleEpoch(recording, solver, epoch)
    : (epoch: number) => lastCycles(recording, solver, epoch, settings.cycles);

  let guess = firstGuess(recording, solver);
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    const { sightings, unknowns } = attemptAt(epoch);
    const fix = solver.solve(epoch, sightings, unknowns, guess);
    if (typeof fix === 'number') {
      noFix[epoch] = fix;
      continue;
    }
    writer.write(epoch, withOnly(unknowns, fix, solver), fix);
    sightings.forEach((sighting, i) => {
      if (sighting.epoch !== epoch) return;
      const { value, variance } = fix.residualOf(i);
      estimates.residuals.value[sighting.index] = value;
      estimates.residuals.variance[sighting.index] = variance;
      estimates.residuals.fate[sighting.index] = Fate.used;
    });
    guess = fix.point;
  }
  return estimates;
}

/** With too few range rates there is still a position, and no velocity. */
function singleEpoch(recording: Recording, solver: BatchSolver, epoch: number): Attempt {
  const { kind } = recording.measurements;
  const all = sightingsBetween(recording, epoch, epoch);
  const withoutRates = all.filter(({ index }) => kind[index] !== MeasurementKind.rangeRate);
  return all.length - withoutRates.length >= RATES_FOR_VELOCITY
    ? { sightings: all, unknowns: solver.unknownsUpTo(1) }
    : { sightings: withoutRates, unknowns: solver.unknownsUpTo(0) };
}

/** A turn changes the velocity by tens of m/s over a few cycles, so acceleration is solved for. */
function lastCycles(
  recording: Recording,
  solver: BatchSolver,
  epoch: number,
  cycles: number,
): Attempt {
  const sightings = sightingsBetween(recording, startOfCycles(recording, epoch, cycles), epoch);
  return { sightings, unknowns: solver.unknownsUpTo(2) };
}

function firstGuess({ initialEstimate }: Recording, solver: BatchSolver): PathPoint {
  const guess = solver.newPoint();
  const { latRad, lonRad, heightM } = initialEstimate.position;
  guess.frame.place(latRad, lonRad, heightM);
  startPositionAndVelocity((index, value) => (guess.state[index] = value), initialEstimate);
  return guess;
}

/** A state that was not solved for does not exist. */
function withOnly(unknowns: number[], { point }: BatchFix, solver: BatchSolver): PathPoint {
  const known = solver.newPoint().copy(point);
  known.state.set(known.state.map((value, i) => (unknowns.includes(i) ? value : NaN)));
  return known;
}
