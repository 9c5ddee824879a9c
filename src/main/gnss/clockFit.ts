/**
 * The study's model of a satellite's clock correction: a series of straight lines, bias + drift (t − t₀).
 * The simulator fits them, and the filters apply them.
 */
import type { ClockFit } from '@shared/run/receiver';

/** Fits the least-squares line through a satellite's clock error at the given epochs. */
export function fitClock(timeS: Float64Array, biasM: Float64Array, epochs: number[]): ClockFit {
  const meanOf = (column: Float64Array): number =>
    epochs.reduce((sum, epoch) => sum + column[epoch], 0) / epochs.length;
  const meanTimeS = meanOf(timeS);
  const meanBiasM = meanOf(biasM);

  let timeSpreadS2 = 0;
  let covariationMs = 0;
  for (const epoch of epochs) {
    timeSpreadS2 += (timeS[epoch] - meanTimeS) ** 2;
    covariationMs += (timeS[epoch] - meanTimeS) * (biasM[epoch] - meanBiasM);
  }
  const driftMps = timeSpreadS2 > 0 ? covariationMs / timeSpreadS2 : 0;
  const startS = timeS[epochs[0]];
  return { startS, biasM: meanBiasM + driftMps * (startS - meanTimeS), driftMps };
}

/** Finds the fit that is valid at `timeS`. Every satellite that was measured has at least one fit. */
export function clockFitAt(fits: readonly ClockFit[], timeS: number): ClockFit {
  let index = fits.length - 1;
  while (index > 0 && fits[index].startS > timeS) index--;
  return fits[index];
}
