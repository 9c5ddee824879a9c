import type { DataSheet } from '@shared/run/receiver';
import type { Scenario } from '@shared/scenario/scenario';
import { METRES_PER_NANOSECOND, toRadians } from '@shared/units';

/** A filter has no state for ageing, so it counts as a walk that goes as far in this time. */
const AGEING_SPAN_S = 1000;

/** The noise levels of the aircraft's own equipment, and what the satellites claim. Nothing of the air or the flight. */
export function dataSheetOf({
  receiver,
  receiverClock,
  altimeter,
  gyro,
  broadcast,
}: Scenario): DataSheet {
  const frequencyNoiseMps = receiverClock.frequencyNoiseNsps * METRES_PER_NANOSECOND;
  const phaseWalkM = receiverClock.phaseWalkNs * METRES_PER_NANOSECOND;
  const ageingMps2 = receiverClock.driftRateNsps2 * METRES_PER_NANOSECOND;
  return {
    rangeNoiseM: receiver.rangeNoiseM,
    rangeRateNoiseMps: receiver.rangeRateNoiseMps,
    altimeterNoiseM: Math.hypot(altimeter.noiseM, altimeter.heightNoiseM),
    clockBiasDensityM2ps: phaseWalkM ** 2 / receiver.slotS,
    clockDriftDensityM2ps3:
      (2 * frequencyNoiseMps ** 2) / receiverClock.correlationTimeS +
      ageingMps2 ** 2 * AGEING_SPAN_S,
    satelliteErrorM: broadcast.accuracyM,
    ...(gyro && {
      gyro: {
        noiseRadps: toRadians(gyro.noiseDegps),
        biasSigmaRadps: toRadians(gyro.biasSigmaDegps),
        biasDensityRad2ps3: (2 * toRadians(gyro.wanderDegps) ** 2) / gyro.correlationTimeS,
      },
    }),
  };
}
