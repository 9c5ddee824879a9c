/** What the simulated receiver is told before the flight. */
import { emptyColumns } from '@shared/columns';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import {
  placeOnTrack,
  readVelocityNed,
  TRACK_COLUMNS,
  writeTrack,
  type Track,
} from '@shared/geodesy/track';
import { vector } from '@shared/geodesy/vector';
import type { InitialEstimate, DataSheet } from '@shared/run/receiver';
import type { Scenario } from '@shared/scenario/scenario';
import { METRES_PER_NANOSECOND, toRadians } from '@shared/units';
import type { ClockError } from './clock';

/** The true state at the first epoch, with the scenario's errors added. */
export function initialEstimateOf(
  scenario: Scenario,
  truth: Track,
  clock: ClockError,
): InitialEstimate {
  const { northErrorM, eastErrorM, downErrorM, clockBiasErrorM, clockDriftErrorMps, ...sigmas } =
    scenario.initialEstimate;
  const frame = placeOnTrack(new LevelFrame(scenario.earth), truth, 0);
  frame.move(northErrorM, eastErrorM, downErrorM);

  const start = emptyColumns(TRACK_COLUMNS, 1);
  writeTrack(start, 0, frame, readVelocityNed(vector(), truth, 0));
  return {
    position: { latRad: frame.latRad, lonRad: frame.lonRad, heightM: frame.heightM },
    velocityNedMps: readVelocityNed(vector(), start, 0),
    clockBiasM: clock.biasM[0] + clockBiasErrorM,
    clockDriftMps: clock.driftMps[0] + clockDriftErrorMps,
    ...sigmas,
  };
}

/**
 * No filter has a state for the clock's ageing, so it counts as a random walk that goes as far in
 * this time.
 */
const AGEING_SPAN_S = 1000;

/**
 * The noise of the aircraft's own equipment, and the accuracy that the satellites claim. It tells
 * nothing of the flight.
 */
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
    pseudorangeNoiseM: receiver.rangeNoiseM,
    pseudorangeRateNoiseMps: receiver.rangeRateNoiseMps,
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
