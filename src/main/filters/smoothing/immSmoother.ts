import { sourceOf, suspectsOf } from '@shared/insight/rejections';
import { MeasurementKind, type Recording } from '@shared/run/recording';
import { Fate } from '@shared/run/solution';
import { HOPELESS_RUN } from '../imm/gate';
import { ImmFilter, type ImmDesign } from '../imm/immFilter';
import { ModelledErrors } from '../models/modelledErrors';
import { ModeMotion } from '../models/modeMotion';
import type { FilterDesign } from '../sequentialFilter';
import type { Estimates } from '../solutionWriter';
import { ModeHistory } from './modeHistory';
import { smooth } from './smoother';

/** A fault is found only once it has grown, so its source is left out from this long before. */
const FAULT_LEAD_S = 600;
/** With no range for so long, a restart is put down to a manoeuvre that nothing saw. */
const LEAST_GAP_S = 15;

interface FirstPass {
  estimates: Estimates;
  restarts: Map<number, number>;
  isRejected: (index: number) => boolean;
}

/**
 * Finds the modes and the faults with the multiple model filter, then smooths a single filter that
 * is told them.
 */
export function smoothImm(recording: Recording, design: ImmDesign): Estimates {
  const { estimates, restarts, isRejected } = firstPass(recording, design);
  if (estimates.divergence) return estimates;

  const history = new ModeHistory(design.modes, estimates.adaptation, recording.timeS);
  history.smooth();
  for (const epoch of restarts.keys()) {
    const heard = lastEpochWithRange(recording, estimates, epoch);
    if (recording.timeS[epoch - 1] - recording.timeS[heard] < LEAST_GAP_S) continue;
    history.setRoughest(heard, epoch);
    restarts.delete(epoch);
  }

  const secondPass = (): FilterDesign => {
    const motion = new ModeMotion((epoch) => history.dynamicsTo(epoch));
    return {
      motion,
      errors: new ModelledErrors(recording, motion.size, restarts),
      admit: (index) => !isRejected(index),
      usesGyro: design.usesGyro,
      holdsNorth: false,
      rectifyEveryS: 0,
    };
  };
  return { ...smooth(recording, secondPass), adaptation: estimates.adaptation };
}

/** If it bars a source, it is run again without it, so that the fault leaves no mark on the modes. */
function firstPass(recording: Recording, design: ImmDesign): FirstPass {
  const run = (value: Float64Array): FirstPass => {
    const measurements = { ...recording.measurements, value };
    const filter = new ImmFilter({ ...recording, measurements }, design);
    const estimates = filter.solve();
    const isRejected = (index: number): boolean =>
      estimates.residuals.fate[index] === Fate.rejected || Number.isNaN(value[index]);
    return { estimates, restarts: filter.gate.restarts, isRejected };
  };
  const { firstOfEpoch, value } = recording.measurements;
  const first = run(value);
  const suspects = suspectsOf(recording, first.estimates.residuals);
  const faults = suspects.filter(({ rejected }) => rejected > HOPELESS_RUN);
  if (faults.length === 0 || first.estimates.divergence) return first;

  const sound = value.slice();
  recording.timeS.forEach((timeS, epoch) => {
    for (const { source, startS, endS } of faults) {
      if (timeS < startS - FAULT_LEAD_S || timeS > endS) continue;
      for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
        if (sourceOf(recording, index) === source) sound[index] = NaN;
      }
    }
  });
  const second = run(sound);
  return second.estimates.divergence ? first : second;
}

function lastEpochWithRange(
  recording: Recording,
  { residuals }: Estimates,
  before: number,
): number {
  const { firstOfEpoch, kind } = recording.measurements;
  for (let epoch = before - 1; epoch > 0; epoch--) {
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      if (kind[index] === MeasurementKind.range && residuals.fate[index] === Fate.used)
        return epoch;
    }
  }
  return 0;
}
