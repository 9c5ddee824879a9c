import { LevelFrame } from '@shared/geodesy/levelFrame';
import { vector } from '@shared/geodesy/vector';
import { emptyColumns } from '@shared/columns';
import type { InitialEstimate } from '@shared/run/receiver';
import { placeOnTrack, readVelocityNed, TRACK_COLUMNS, writeTrack } from '@shared/geodesy/track';
import type { States } from '@shared/geodesy/track';
import type { Scenario } from '@shared/scenario/scenario';

/** What the receiver is told before the flight: the truth with the scenario's errors added. */
export function initialEstimateOf(scenario: Scenario, truth: States): InitialEstimate {
  const { northErrorM, eastErrorM, downErrorM, clockBiasErrorM, clockDriftErrorMps, ...sigmas } =
    scenario.initialEstimate;
  const frame = placeOnTrack(new LevelFrame(scenario.earth), truth, 0);
  frame.move(northErrorM, eastErrorM, downErrorM);

  const start = emptyColumns(TRACK_COLUMNS, 1);
  writeTrack(start, 0, frame, readVelocityNed(vector(), truth, 0));
  return {
    position: { latRad: frame.latRad, lonRad: frame.lonRad, heightM: frame.heightM },
    velocityNedMps: readVelocityNed(vector(), start, 0),
    clockBiasM: truth.clockBiasM[0] + clockBiasErrorM,
    clockDriftMps: truth.clockDriftMps[0] + clockDriftErrorMps,
    ...sigmas,
  };
}
