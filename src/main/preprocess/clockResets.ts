/** A receiver that sets its clock, as at its first fix, moves it by any amount and not by whole milliseconds. */
import { norm, subtract, vector } from '@shared/geodesy/vector';
import { quantile } from '@shared/numbers';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';
import type { Placing } from './placer';

const MILLISECOND_M = SPEED_OF_LIGHT_MPS / 1000;
/** Rough fixes tell the clock better than this, and its drift wanders by less than this, 0.1 ppm. */
const SMALLEST_RESET_M = 1000;
const DRIFT_WANDER_MPS = 30;
/** A fix in poor geometry moves the clock too, but by less than so many times its own move. */
const CLOCK_PER_POSITION = 3;
/** Without Doppler, the drift is the median over so many steps on each side. */
const NEIGHBOURS = 3;

export function wholeStepsOf(changeM: number): number {
  return MILLISECOND_M * Math.round(changeM / MILLISECOND_M);
}

/** For each epoch, the jump since the one before, less its whole milliseconds. Mostly 0. */
export function clockResetsM(epochs: Placing[]): number[] {
  const steps = epochs.slice(1).map((after, i) => {
    const before = epochs[i];
    return {
      before,
      after,
      stepS: after.gpsS - before.gpsS,
      changeM: after.clockBiasM - before.clockBiasM,
    };
  });
  const ratesMps = Float64Array.from(steps, ({ changeM, stepS }) => fractionOf(changeM) / stepS);
  const usualRateMps = (step: number): number => {
    const around = ratesMps.slice(Math.max(0, step - NEIGHBOURS), step + NEIGHBOURS + 1);
    return quantile(around.filter(Number.isFinite), 0.5);
  };

  const resetsM = steps.map(({ before, after, stepS, changeM }, step) => {
    const driftMps = after.motion?.clock ?? usualRateMps(step);
    const jumpM = fractionOf(changeM - driftMps * stepS);
    const movedM = norm(subtract(vector(), after.near.positionM, before.near.positionM));
    const unseenM = before.fromNearM + after.fromNearM;
    const limitM =
      SMALLEST_RESET_M + DRIFT_WANDER_MPS * stepS + CLOCK_PER_POSITION * movedM + unseenM;
    return Math.abs(jumpM) > limitM ? jumpM : 0;
  });
  return [0, ...resetsM];
}

function fractionOf(changeM: number): number {
  return changeM - wholeStepsOf(changeM);
}
