import { floorIndex } from '@shared/numbers';
import type { Recording } from '@shared/run/recording';
import { Fate } from '@shared/run/solution';
import { ImmFilter, type ImmDesign } from '../imm/immFilter';
import { switchingOver, type Mode } from '../imm/modes';
import { ModelledErrors } from '../models/modelledErrors';
import { ModeMotion, type Dynamics } from '../models/modeMotion';
import type { FilterDesign } from '../sequentialFilter';
import type { Estimates } from '../solutionWriter';
import { smooth } from './smoother';

/** With one channel a manoeuvre shows a few slots late, so its noise starts early, and ends late. */
const LEAD_S = 5;
const LAG_S = 2.5;
/** A mode that is less likely adds no noise, which keeps a cruise clean. */
const LEAST_PROBABILITY = 0.1;

/**
 * Finds the modes and the faults with the multiple model filter, then smooths a single filter that
 * is told them.
 */
export function smoothImm(recording: Recording, design: ImmDesign): Estimates {
  const { timeS } = recording;
  const imm = new ImmFilter(recording, design);
  const found = imm.solve();
  if (found.divergence) return found;

  const probabilities = Object.values(found.adaptation);
  smoothProbabilities(probabilities, design.modes, timeS);
  const dynamicsTo = (epoch: number): Dynamics => blend(design.modes, probabilities, timeS, epoch);

  const secondPass = (): FilterDesign => {
    const motion = new ModeMotion(dynamicsTo);
    const errors = new ModelledErrors(recording, motion.size, imm.gate.restarts);
    const admit = (index: number): boolean => found.residuals.fate[index] !== Fate.rejected;
    return {
      motion,
      errors,
      admit,
      usesGyro: design.usesGyro,
      holdsNorth: false,
      rectifyEveryS: 0,
    };
  };
  return { ...smooth(recording, secondPass), adaptation: found.adaptation };
}

/** Kim (1994): each mode's probability given the whole flight, in place of the filter's. */
function smoothProbabilities(
  columns: Float64Array[],
  modes: readonly Mode[],
  timeS: Float64Array,
): void {
  for (let epoch = timeS.length - 2; epoch >= 0; epoch--) {
    const switching = switchingOver(modes, timeS[epoch + 1] - timeS[epoch]);
    const filtered = columns.map((column) => column[epoch]);
    const surprises = columns.map((column, to) => {
      const predicted = filtered.reduce((sum, each, from) => sum + each * switching[from][to], 0);
      return column[epoch + 1] / predicted;
    });
    columns.forEach((column, from) => {
      column[epoch] *= surprises.reduce((sum, each, to) => sum + each * switching[from][to], 0);
    });
  }
}

/** The noise of every mode that is likely near `epoch`, by the most that it is likely there. */
function blend(
  modes: readonly Mode[],
  probabilities: Float64Array[],
  timeS: Float64Array,
  epoch: number,
): Dynamics {
  const first = floorIndex(timeS, timeS[epoch] - LAG_S);
  const last = floorIndex(timeS, timeS[epoch] + LEAD_S);
  const blended = { ...modes[0] };
  let verticalDensity = 0;
  for (let i = 1; i < modes.length; i++) {
    const mode = modes[i];
    const weight = Math.max(...probabilities[i].subarray(first, last + 1));
    if (weight < LEAST_PROBABILITY) continue;
    blended.jerkDensityM2ps5 += weight * mode.jerkDensityM2ps5;
    blended.accelerationDensityM2ps3 += weight * mode.accelerationDensityM2ps3;
    blended.betaPerS = Math.min(blended.betaPerS, mode.betaPerS);
    verticalDensity += weight * mode.jerkDensityM2ps5 * mode.verticalShare;
  }
  blended.verticalShare = verticalDensity / blended.jerkDensityM2ps5 || 1;
  return blended;
}
