import { mapColumns } from '@shared/run/columns';
import { MeasurementKind, type Recording } from '@shared/run/recording';
import { Fate, UNSMOOTHED } from '@shared/run/solution';
import type { ImmDesign } from '../imm/immFilter';
import { ModelledErrors } from '../models/modelledErrors';
import { ModeMotion } from '../models/modeMotion';
import { loosened } from '../models/restartNoise';
import type { FilterDesign } from '../sequentialFilter';
import type { Estimates } from '../solutionWriter';
import type { Workings } from '../workings';
import { firstPass } from './firstPass';
import { ModeHistory } from './modeHistory';
import { smooth } from './smoother';

/** With no range for so long, a restart is put down to a manoeuvre that nothing saw. */
const LEAST_GAP_S = 15;
/** Trouble that starts this early is put down to the initial estimate. */
const START_UP_S = 15;

/**
 * Finds the modes and the faults with the multiple model filter, then smooths a single filter that
 * is told them. Where the first had to restart, the second is ready before the trouble starts.
 */
export function smoothImm(recording: Recording, design: ImmDesign, workings?: Workings): Estimates {
  const { timeS } = recording;
  const { estimates, gate } = firstPass(recording, design, workings);
  if (estimates.divergence) return estimates;

  const fate = estimates.residuals.fate.slice();
  const adaptation = mapColumns(estimates.adaptation, (column) => column.slice());
  const history = new ModeHistory(design.modes, adaptation, timeS);
  history.smooth();
  const restarts = new Map<number, number>();
  let { initialEstimate } = recording;
  for (const [foundAt, doubtM] of gate.restarts) {
    const regrets = gate.regrets.get(foundAt) ?? [];
    const epoch = regrets.at(0)?.epoch ?? foundAt;
    if (epoch === timeS.length) continue;
    const heard = lastEpochWithRange(recording, fate, epoch);
    if (timeS[epoch] - timeS[0] < START_UP_S) initialEstimate = loosened(initialEstimate, doubtM);
    else if (timeS[epoch] - timeS[heard] < LEAST_GAP_S) restarts.set(epoch, doubtM);
    else history.setRoughest(heard, foundAt);
    for (const { index } of regrets) fate[index] = Fate.used;
  }

  const secondPass = (): FilterDesign => {
    const motion = new ModeMotion((epoch) => history.dynamicsTo(epoch));
    return {
      motion,
      errors: new ModelledErrors(recording, motion.size, restarts),
      admit: (index) => fate[index] !== Fate.rejected,
      usesGyro: design.usesGyro,
      holdsNorth: false,
      rectifyEveryS: 0,
    };
  };
  const smoothed = smooth({ ...recording, initialEstimate }, secondPass);
  if (smoothed.divergence) {
    const unsmoothed = new Float64Array(timeS.length).fill(1);
    return { ...estimates, adaptation: { ...estimates.adaptation, [UNSMOOTHED]: unsmoothed } };
  }
  return { ...smoothed, adaptation };
}

function lastEpochWithRange({ measurements }: Recording, fate: Uint8Array, before: number): number {
  const { firstOfEpoch, kind } = measurements;
  for (let epoch = before - 1; epoch > 0; epoch--) {
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      if (kind[index] === MeasurementKind.range && fate[index] === Fate.used) return epoch;
    }
  }
  return 0;
}
