import type { Columns } from '../columns';
import type { Track } from '../geodesy/track';
import { wrapAngle } from '../numbers';

export const ATTITUDE_COLUMNS = ['rollRad', 'pitchRad', 'yawRad'] as const;

/**
 * Euler angles from north, east and down to the body's axes. Roll is positive with the right wing
 * down, pitch with the nose up, and yaw runs clockwise from north, from 0 up to 2π.
 */
export type Attitude = Columns<(typeof ATTITUDE_COLUMNS)[number]>;

const STANDARD_GRAVITY_MPS2 = 9.80665;
/** Below this ground speed, the direction of the velocity says nothing of where the nose points. */
const MIN_GROUND_SPEED_MPS = 1;

/**
 * The attitude of an aircraft that flies coordinated turns in still air, with no angle of attack. Its
 * nose points along the velocity, and it banks by tan φ = V ω / g, where V is its speed and ω its rate
 * of turn. At rest it is level, and points the way that it last went or is about to go.
 */
export function coordinatedAttitude(timeS: Float64Array, track: Track): Attitude {
  const { velocityNorthMps, velocityEastMps, velocityDownMps } = track;
  const groundSpeedMps = timeS.map((_, epoch) =>
    Math.sqrt(velocityNorthMps[epoch] ** 2 + velocityEastMps[epoch] ** 2),
  );
  const isMoving = (epoch: number): boolean => groundSpeedMps[epoch] >= MIN_GROUND_SPEED_MPS;
  const yawRad = coursesRad(track, isMoving);
  const pitchRad = new Float64Array(timeS.length);
  const rollRad = new Float64Array(timeS.length);

  for (let epoch = 0; epoch < timeS.length; epoch++) {
    if (!isMoving(epoch)) continue;
    pitchRad[epoch] = Math.atan(-velocityDownMps[epoch] / groundSpeedMps[epoch]);
    const before = isMoving(epoch - 1) ? epoch - 1 : epoch;
    const after = isMoving(epoch + 1) ? epoch + 1 : epoch;
    if (before === after) continue;
    const turnRateRadps = turnRad(track, yawRad, before, after) / (timeS[after] - timeS[before]);
    const speedMps = Math.sqrt(groundSpeedMps[epoch] ** 2 + velocityDownMps[epoch] ** 2);
    rollRad[epoch] = Math.atan((speedMps * turnRateRadps) / STANDARD_GRAVITY_MPS2);
  }
  return { rollRad, pitchRad, yawRad };
}

function coursesRad(track: Track, isMoving: (epoch: number) => boolean): Float64Array {
  const courseAt = (epoch: number): number =>
    (Math.atan2(track.velocityEastMps[epoch], track.velocityNorthMps[epoch]) + 2 * Math.PI) %
    (2 * Math.PI);
  const firstMoving = track.latRad.findIndex((_, epoch) => isMoving(epoch));
  let courseRad = firstMoving < 0 ? 0 : courseAt(firstMoving);
  return track.latRad.map((_, epoch) => {
    if (isMoving(epoch)) courseRad = courseAt(epoch);
    return courseRad;
  });
}

/** Along a great circle the course changes by Δλ sin φ, as the meridians converge, and that is no turn. */
function turnRad(
  { latRad, lonRad }: Track,
  yawRad: Float64Array,
  from: number,
  to: number,
): number {
  const convergenceRad =
    wrapAngle(lonRad[to] - lonRad[from]) * Math.sin((latRad[from] + latRad[to]) / 2);
  return wrapAngle(yawRad[to] - yawRad[from] - convergenceRad);
}
