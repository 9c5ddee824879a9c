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
  const epochs = timeS.length;
  const { velocityDownMps } = track;
  const { groundSpeedMps, courseRad: yawRad } = speedAndCourseOf(track);
  const isMoving = (epoch: number): boolean =>
    epoch >= 0 && epoch < epochs && groundSpeedMps[epoch] >= MIN_GROUND_SPEED_MPS;
  const pitchRad = new Float64Array(epochs);
  const rollRad = new Float64Array(epochs);

  for (let epoch = 0; epoch < epochs; epoch++) {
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

function speedAndCourseOf(track: Track): Columns<'groundSpeedMps' | 'courseRad'> {
  const { velocityNorthMps: northMps, velocityEastMps: eastMps } = track;
  const groundSpeedMps = new Float64Array(northMps.length);
  const courseRad = new Float64Array(northMps.length);
  let hasMoved = false;
  for (let epoch = 0; epoch < northMps.length; epoch++) {
    groundSpeedMps[epoch] = Math.sqrt(northMps[epoch] ** 2 + eastMps[epoch] ** 2);
    if (groundSpeedMps[epoch] < MIN_GROUND_SPEED_MPS) {
      if (hasMoved) courseRad[epoch] = courseRad[epoch - 1];
      continue;
    }
    const bearingRad = Math.atan2(eastMps[epoch], northMps[epoch]);
    courseRad[epoch] = bearingRad < 0 ? bearingRad + 2 * Math.PI : bearingRad;
    if (!hasMoved) courseRad.fill(courseRad[epoch], 0, epoch);
    hasMoved = true;
  }
  return { groundSpeedMps, courseRad };
}

/**
 * Along a great circle the course changes by Δλ sin φ, as the meridians converge, and that is no
 * turn.
 */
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
