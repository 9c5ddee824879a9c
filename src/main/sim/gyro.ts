import type { Flight } from '@shared/geodesy/track';
import type { GyroSettings } from '@shared/scenario/errorSources';
import { toRadians } from '@shared/units';
import { correlatedSeries, RandomStream } from './random';

/** The rate of turn off a great circle at every epoch, in rad/s, as a levelled gyro reads it. */
export function simulateGyro(
  gyro: GyroSettings,
  { timeS, turnRateRadps }: Flight,
  seed: number,
): Float64Array {
  const noise = new RandomStream(seed, 'gyro noise');
  const wander = new RandomStream(seed, 'gyro bias');
  const wanderDegps = correlatedSeries(timeS, gyro.wanderDegps, gyro.correlationTimeS, wander);
  return turnRateRadps.map((rateRadps, epoch) => {
    const errorDegps = gyro.biasDegps + wanderDegps[epoch] + gyro.noiseDegps * noise.normal();
    return rateRadps + toRadians(errorDegps);
  });
}
