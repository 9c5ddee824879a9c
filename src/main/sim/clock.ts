/** The clocks of the receiver and of the satellites, and what the almanac says of the satellites'. */
import { splitWhere } from '@shared/numbers';
import type { ClockFit } from '@shared/run/receiver';
import type { ClockSettings } from '@shared/scenario/errorSources';
import type { Scenario } from '@shared/scenario/scenario';
import { METRES_PER_NANOSECOND } from '@shared/units';
import { fitClock } from '../gnss/clockFit';
import { correlatedSeries, RandomStream } from './random';

/**
 * It names the random streams of the receiver's clock, as a satellite's id names those of its own.
 */
export const RECEIVER = 'receiver';

/** A clock's error at each epoch, times the speed of light. */
export interface ClockError {
  biasM: Float64Array;
  driftMps: Float64Array;
}

/**
 * b(t) = a₀ + a₁ t + a₂ t²/2 + ∫ f dt + w (Eq. 3.16 to 3.22), where the frequency noise f is a
 * first-order Gauss-Markov process and w is a random walk of the phase.
 */
export function simulateClock(
  clock: ClockSettings,
  timeS: Float64Array,
  seed: number,
  owner: string,
): ClockError {
  const frequency = new RandomStream(seed, `${owner} clock frequency`);
  const phase = new RandomStream(seed, `${owner} clock phase`);
  const { frequencyNoiseNsps, correlationTimeS, driftNsps, driftRateNsps2 } = clock;
  const noiseNsps = correlatedSeries(timeS, frequencyNoiseNsps, correlationTimeS, frequency);

  const biasM = new Float64Array(timeS.length);
  const driftMps = new Float64Array(timeS.length);
  let noiseNs = 0;
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    const t = timeS[epoch];
    if (epoch > 0) {
      noiseNs += ((noiseNsps[epoch] + noiseNsps[epoch - 1]) / 2) * (t - timeS[epoch - 1]);
      noiseNs += clock.phaseWalkNs * phase.normal();
    }
    const polynomialNs = clock.biasNs + driftNsps * t + (driftRateNsps2 * t * t) / 2;
    biasM[epoch] = (polynomialNs + noiseNs) * METRES_PER_NANOSECOND;
    driftMps[epoch] = (driftNsps + driftRateNsps2 * t + noiseNsps[epoch]) * METRES_PER_NANOSECOND;
  }
  return { biasM, driftMps };
}

/** The error of a broadcast orbit is periodic, with about two cycles in each revolution. */
const BROADCAST_ERROR_RADPS = (2 * Math.PI) / 21_540;

/**
 * Adds the signal-in-space error that the broadcast orbit and clock leave in a pseudorange, as
 * A cos ωt + B sin ωt with random A and B. The almanac's fits do not take it out.
 */
export function withBroadcastError(
  clock: ClockError,
  id: string,
  { broadcast, seed }: Scenario,
  timeS: Float64Array,
): ClockError {
  if (broadcast.rangeErrorM === 0) return clock;
  const random = new RandomStream(seed, `${id} broadcast error`);
  const cosineM = broadcast.rangeErrorM * random.normal();
  const sineM = broadcast.rangeErrorM * random.normal();
  const cos = (epoch: number): number => Math.cos(BROADCAST_ERROR_RADPS * timeS[epoch]);
  const sin = (epoch: number): number => Math.sin(BROADCAST_ERROR_RADPS * timeS[epoch]);
  return {
    biasM: clock.biasM.map((each, epoch) => each + cosineM * cos(epoch) + sineM * sin(epoch)),
    driftMps: clock.driftMps.map(
      (each, epoch) => each + BROADCAST_ERROR_RADPS * (sineM * cos(epoch) - cosineM * sin(epoch)),
    ),
  };
}

/**
 * A fit knows the clock only to the end of its interval of this many epochs, so no epoch depends on
 * the flight beyond. One interval holds the study's whole flight, and 40 hold the longest run.
 */
export const FIT_INTERVAL_EPOCHS = 6250;

/**
 * The almanac gives a satellite's clock error as a straight line through each pass. A pass has a line
 * for each interval that it lies in, and each line starts where the last one ended.
 */
export function fitPass(timeS: Float64Array, biasM: Float64Array, pass: number[]): ClockFit[] {
  const intervalOf = (epoch: number): number => Math.floor(epoch / FIT_INTERVAL_EPOCHS);
  const [first, ...later] = splitWhere(pass, (from, to) => intervalOf(from) !== intervalOf(to));
  const fits = [fitClock(timeS, biasM, first)];
  for (const epochs of later) fits.push(continuedFit(fits[fits.length - 1], timeS, biasM, epochs));
  return fits;
}

/**
 * The least-squares line whose start is held on the line before, so that the corrected pseudoranges
 * do not jump.
 */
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
