/** What the receiver is told of a satellite's clock: a line through each of its passes. */
import { splitWhere } from '@shared/numbers';
import type { ClockFit } from '@shared/run/receiver';
import { fitClock } from '../gnss/clockFit';

/**
 * A fit knows the clock only to the end of its interval of this many epochs, so no epoch depends on
 * the flight beyond. One interval holds the study's whole flight, and 40 hold the longest run.
 */
export const FIT_INTERVAL_EPOCHS = 6250;

/** A pass has a line for each interval that it lies in, and each line starts where the last ended. */
export function fitPass(timeS: Float64Array, biasM: Float64Array, pass: number[]): ClockFit[] {
  const intervalOf = (epoch: number): number => Math.floor(epoch / FIT_INTERVAL_EPOCHS);
  const [first, ...later] = splitWhere(pass, (from, to) => intervalOf(from) !== intervalOf(to));
  const fits = [fitClock(timeS, biasM, first)];
  for (const epochs of later) fits.push(continuedFit(fits[fits.length - 1], timeS, biasM, epochs));
  return fits;
}

/** The least-squares line whose start is held on the line before, so that the ranges do not jump. */
function continuedFit(
  before: ClockFit,
  timeS: Float64Array,
  biasM: Float64Array,
  epochs: number[],
): ClockFit {
  const startS = timeS[epochs[0]];
  const startBiasM = before.biasM + before.driftMps * (startS - before.startS);
  let timeSpreadS2 = 0;
  let covariationMs = 0;
  for (const epoch of epochs) {
    timeSpreadS2 += (timeS[epoch] - startS) ** 2;
    covariationMs += (timeS[epoch] - startS) * (biasM[epoch] - startBiasM);
  }
  const driftMps = timeSpreadS2 > 0 ? covariationMs / timeSpreadS2 : before.driftMps;
  return { startS, biasM: startBiasM, driftMps };
}
