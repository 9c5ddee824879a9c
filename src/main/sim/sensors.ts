/** The sensors beside the receiver. */
import type { Flight } from '@shared/geodesy/track';
import type { AltimeterSettings, GyroSettings } from '@shared/scenario/errorSources';
import { toRadians } from '@shared/units';
import { RandomStream, correlatedSeries } from './random';

export interface Altimeter {
  biasM: Float64Array;
  readingM: Float64Array;
}

/**
 * A barometric altimeter reads h + b₀ exp(h / H) + w + noise (Eq. 3.39 to 3.44). The weather's error w
 * is a first-order Gauss-Markov process in the distance flown, and the noise grows with the height.
 */
export function simulateAltimeter(
  altimeter: AltimeterSettings,
  { timeS, track }: Flight,
  seed: number,
): Altimeter {
  const weather = new RandomStream(seed, 'altimeter weather');
  const noise = new RandomStream(seed, 'altimeter noise');
  const biasM = new Float64Array(timeS.length);
  const readingM = new Float64Array(timeS.length);

  let weatherM = 0;
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    const heightM = track.heightM[epoch];
    if (epoch > 0) {
      const speedMps = Math.hypot(track.velocityNorthMps[epoch], track.velocityEastMps[epoch]);
      const distanceM = speedMps * (timeS[epoch] - timeS[epoch - 1]);
      const sigmaM = Math.hypot(altimeter.weatherSigmaM, altimeter.weatherSigmaPerHeight * heightM);
      weatherM = weather.correlated(weatherM, sigmaM, distanceM / altimeter.correlationDistanceM);
    }
    biasM[epoch] = altimeter.seaLevelBiasM * Math.exp(heightM / altimeter.scaleHeightM) + weatherM;

    const heightNoiseM = altimeter.heightNoiseM * Math.exp(heightM / altimeter.heightNoiseScaleM);
    const noiseM = Math.hypot(altimeter.noiseM, heightNoiseM) * noise.normal();
    readingM[epoch] = heightM + biasM[epoch] + noiseM;
  }
  return { biasM, readingM };
}

/**
 * A levelled rate gyro reads ω + b₀ + b + noise in rad/s, where ω is the rate of turn off a great
 * circle, and the bias instability b is a first-order Gauss-Markov process.
 */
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
