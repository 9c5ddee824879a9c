import type { ClockSettings } from '@shared/scenario/errorSources';
import { METRES_PER_NANOSECOND } from '@shared/units';
import { correlatedSeries, RandomStream } from './random';

/** The owner of the one clock that is not a satellite's. */
export const RECEIVER = 'receiver';

/** A clock's error at each epoch, times the speed of light. */
export interface ClockError {
  biasM: Float64Array;
  driftMps: Float64Array;
}

/** A polynomial, integrated frequency noise and a phase walk (Eq. 3.16 to 3.22). */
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
