/**
 * The smoother of `imm`, in three passes. The IMM filter finds the modes, manoeuvres and faults. A
 * single Kalman filter then runs with that knowledge: its Q follows the smoothed probabilities of
 * the modes, and it rejects what the IMM filter rejected. The Rauch-Tung-Striebel backward pass
 * smooths that filter.
 */
import { mapColumns } from '@shared/columns';
import { floorIndex } from '@shared/numbers';
import type { InitialEstimate } from '@shared/run/receiver';
import { Usage } from '@shared/run/solution';
import type { FilterInput } from '../filterInput';
import { allowForCurvature, type FilterOutput } from '../filterOutput';
import type { ImmCache, ImmDesign, ImmPass } from '../imm/immFilter';
import type { KalmanDesign } from '../kalman/kalmanFilter';
import { CorrelatedErrors } from '../models/correlatedErrors';
import { inflatedByReset, type Resets } from '../models/covarianceReset';
import { ModeMotion } from '../models/modeMotion';
import { firstPass } from './firstPass';
import { ModeHistory } from './modeHistory';
import { findManoeuvresInOutages, type Outage } from './outages';
import { smooth } from './smoother';

/** A reset for rejections that began this early is put down to a wrong initial estimate. */
const START_UP_S = 15;

export function smoothImm(input: FilterInput, design: ImmDesign, cache?: ImmCache): FilterOutput {
  const { timeS } = input;
  const pass = firstPass(input, design, cache);
  const { output: filtered, faults, manoeuvres } = pass;
  if (filtered.divergence) return filtered;

  const probabilities = mapColumns(filtered.diagnostics, (column) => column.slice());
  const history = new ModeHistory(design.modes, probabilities, timeS);
  history.smooth();
  const outages = findManoeuvresInOutages(input, filtered, faults.resets);
  for (const { first, last, noise } of outages) history.addNoise(first, last, noise);
  for (const [endS, manoeuvre] of manoeuvres) {
    for (const { startS, noise } of manoeuvre) {
      history.addNoise(floorIndex(timeS, startS), floorIndex(timeS, endS), noise);
    }
  }

  const { resets, initialEstimate, usage } = advanceResets(input, pass, outages);
  const secondPass = (): KalmanDesign => {
    const motion = new ModeMotion((epoch) => history.dynamicsTo(epoch));
    return {
      motion,
      errors: new CorrelatedErrors(input, motion.size, resets),
      accepts: (index) => usage[index] !== Usage.rejected,
      usesGyro: design.usesGyro,
      holdsNorth: false,
      rectifyEveryS: 0,
      isIterated: true,
    };
  };
  const smoothed = smooth({ ...input, initialEstimate }, secondPass);
  if (smoothed.divergence) {
    const unsmoothed = new Float64Array(timeS.length).fill(1);
    return { ...filtered, diagnostics: { ...filtered.diagnostics, unsmoothed } };
  }
  allowForCurvature(smoothed.positionCovarianceM2);
  return { ...smoothed, diagnostics: probabilities };
}

/**
 * The IMM filter resets its covariance only after it has rejected good measurements. The second pass
 * resets before the first of those, and uses them. After an outage it needs no reset, as it has the
 * outage's process noise.
 */
function advanceResets(
  input: FilterInput,
  { output, faults }: ImmPass,
  outages: Outage[],
): { resets: Resets; initialEstimate: InitialEstimate; usage: Uint8Array } {
  const { timeS } = input;
  const usage = output.innovations.usage.slice();
  const resets = new Map<number, number>();
  let { initialEstimate } = input;
  for (const [foundAt, sigmaM] of faults.resets) {
    const falseRejections = faults.falseRejections.get(foundAt) ?? [];
    const epoch = falseRejections.at(0)?.epoch ?? foundAt;
    if (epoch === timeS.length) continue;
    const followsOutage = outages.some(
      ({ first, recovered }) => epoch > first && epoch <= recovered,
    );
    if (timeS[epoch] - timeS[0] < START_UP_S) {
      initialEstimate = inflatedByReset(initialEstimate, sigmaM);
    } else if (!followsOutage) {
      resets.set(epoch, sigmaM);
    }
    for (const { index } of falseRejections) usage[index] = Usage.used;
  }
  return { resets, initialEstimate, usage };
}
