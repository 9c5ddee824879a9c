import type { DataSheet } from '@shared/run/recording';
import type { Scenario } from '@shared/scenario/scenario';
import { METRES_PER_NANOSECOND, toRadians } from '@shared/units';

/** The noise levels of the aircraft's own equipment. Nothing of the sky, the air or the flight. */
export function dataSheetOf({ receiver, receiverClock, altimeter, gyro }: Scenario): DataSheet {
  const frequencyNoiseMps = receiverClock.frequencyNoiseNsps * METRES_PER_NANOSECOND;
  const phaseWalkM = receiverClock.phaseWalkNs * METRES_PER_NANOSECOND;
  return {
    rangeNoiseM: receiver.rangeNoiseM,
    rangeRateNoiseMps: receiver.rangeRateNoiseMps,
    altimeterNoiseM: Math.hypot(altimeter.noiseM, altimeter.heightNoiseM),
    clockBiasDensityM2ps: phaseWalkM ** 2 / receiver.slotS,
    clockDriftDensityM2ps3: (2 * frequencyNoiseMps ** 2) / receiverClock.correlationTimeS,
    ...(gyro && {
      gyro: {
        noiseRadps: toRadians(gyro.noiseDegps),
        biasSigmaRadps: toRadians(gyro.biasSigmaDegps),
        biasDensityRad2ps3: (2 * toRadians(gyro.wanderDegps) ** 2) / gyro.correlationTimeS,
      },
    }),
  };
}
