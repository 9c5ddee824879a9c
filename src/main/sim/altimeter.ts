import type { Flight } from '@shared/geodesy/track';
import type { AltimeterSettings } from '@shared/scenario/errorSources';
import { RandomStream } from './random';

export interface Altimeter {
  biasM: Float64Array;
  readingM: Float64Array;
}

/** A barometric altimeter, as it would read at every epoch (Eq. 3.39 to 3.44). */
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
