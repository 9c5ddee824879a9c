import { floorIndex } from '@shared/numbers';
import { mapColumns } from '@shared/columns';
import type { FilterInput } from '../filterInput';
import { Usage } from '@shared/run/solution';
import type { ImmDesign } from '../imm/immFilter';
import { ModelledErrors } from '../models/modelledErrors';
import { ModeMotion } from '../models/modeMotion';
import { loosened } from '../models/restartNoise';
import type { FilterDesign } from '../sequentialFilter';
import { allowForCurvature, type FilterOutput } from '../solutionWriter';
import type { FilterCache } from '../filterCache';
import { firstPass } from './firstPass';
import { ModeHistory } from './modeHistory';
import { findManoeuvresInOutages } from './outages';
import { smooth } from './smoother';

/** Trouble that starts this early is put down to the initial estimate. */
const START_UP_S = 15;

/**
 * Finds the modes and the faults with the multiple model filter, then smooths a single filter that
 * is told them. Where the first had to restart, the second is ready before the trouble starts.
 */
export function smoothImm(
  input: FilterInput,
  design: ImmDesign,
  cache?: FilterCache,
): FilterOutput {
  const { timeS } = input;
  const { estimates, gate, manoeuvres } = firstPass(input, design, cache);
  if (estimates.divergence) return estimates;

  const usage = estimates.innovations.usage.slice();
  const diagnostics = mapColumns(estimates.diagnostics, (column) => column.slice());
  const history = new ModeHistory(design.modes, diagnostics, timeS);
  history.smooth();
  const outages = findManoeuvresInOutages(input, estimates, gate.restarts);
  for (const { first, last, noise } of outages) history.addNoise(first, last, noise);
  for (const [endS, manoeuvre] of manoeuvres) {
    for (const { startS, noise } of manoeuvre) {
      history.addNoise(floorIndex(timeS, startS), floorIndex(timeS, endS), noise);
    }
  }

  const restarts = new Map<number, number>();
  let { initialEstimate } = input;
  for (const [foundAt, doubtM] of gate.restarts) {
    const regrets = gate.regrets.get(foundAt) ?? [];
    const epoch = regrets.at(0)?.epoch ?? foundAt;
    if (epoch === timeS.length) continue;
    const followsOutage = outages.some(
      ({ first, recovered }) => epoch > first && epoch <= recovered,
    );
    if (timeS[epoch] - timeS[0] < START_UP_S) initialEstimate = loosened(initialEstimate, doubtM);
    else if (!followsOutage) restarts.set(epoch, doubtM);
    for (const { index } of regrets) usage[index] = Usage.used;
  }

  const secondPass = (): FilterDesign => {
    const motion = new ModeMotion((epoch) => history.dynamicsTo(epoch));
    return {
      motion,
      errors: new ModelledErrors(input, motion.size, restarts),
      admit: (index) => usage[index] !== Usage.rejected,
      usesGyro: design.usesGyro,
      holdsNorth: false,
      rectifyEveryS: 0,
      isIterated: true,
    };
  };
  const smoothed = smooth({ ...input, initialEstimate }, secondPass);
  if (smoothed.divergence) {
    const unsmoothed = new Float64Array(timeS.length).fill(1);
    return { ...estimates, diagnostics: { ...estimates.diagnostics, unsmoothed } };
  }
  allowForCurvature(smoothed.positionCovarianceM2);
  return { ...smoothed, diagnostics };
}
