import type { Scenario } from '@shared/scenario/scenario';
import type { ClockError } from './clock';
import { RandomStream } from './random';

/** The error of a broadcast orbit swings about twice in a turn of the satellite. */
const SWING_RADPS = (2 * Math.PI) / 21_540;

/** The clock with what the broadcast orbit and clock leave in a range, which no fit takes out. */
export function withBroadcastError(
  clock: ClockError,
  id: string,
  { broadcast, seed }: Scenario,
  timeS: Float64Array,
): ClockError {
  if (broadcast.rangeErrorM === 0) return clock;
  const random = new RandomStream(seed, `${id} broadcast error`);
  const ofCosM = broadcast.rangeErrorM * random.normal();
  const ofSinM = broadcast.rangeErrorM * random.normal();
  const cos = (epoch: number): number => Math.cos(SWING_RADPS * timeS[epoch]);
  const sin = (epoch: number): number => Math.sin(SWING_RADPS * timeS[epoch]);
  return {
    biasM: clock.biasM.map((each, epoch) => each + ofCosM * cos(epoch) + ofSinM * sin(epoch)),
    driftMps: clock.driftMps.map(
      (each, epoch) => each + SWING_RADPS * (ofSinM * cos(epoch) - ofCosM * sin(epoch)),
    ),
  };
}
