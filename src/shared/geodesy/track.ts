import type { Columns } from '../columns';
import type { LevelFrame } from './levelFrame';
import { setVector, type Vector3 } from './vector';

export const TRACK_COLUMNS = [
  'latRad',
  'lonRad',
  'heightM',
  'velocityNorthMps',
  'velocityEastMps',
  'velocityDownMps',
] as const;

/** Geodetic positions, with heights above the ellipsoid, and velocities relative to the Earth. */
export type Track = Columns<(typeof TRACK_COLUMNS)[number]>;

/** The true path of a simulated aircraft, with a row for each slot of its receiver. */
export interface Flight {
  timeS: Float64Array;
  track: Track;
  turnRateRadps: Float64Array;
  /** When each waypoint after the first was passed. */
  waypointTimesS: number[];
}

/** Puts `frame` on the track, with its axes north, east and down. */
export function placeOnTrack(frame: LevelFrame, track: Track, epoch: number): LevelFrame {
  return frame.place(track.latRad[epoch], track.lonRad[epoch], track.heightM[epoch]);
}

export function readVelocityNed(out: Vector3, track: Track, epoch: number): Vector3 {
  const { velocityNorthMps, velocityEastMps, velocityDownMps } = track;
  return setVector(out, velocityNorthMps[epoch], velocityEastMps[epoch], velocityDownMps[epoch]);
}

/** Stores the position of `frame`, and a velocity that is given on its axes. */
export function writeTrack(
  track: Track,
  epoch: number,
  frame: LevelFrame,
  velocityLevelMps: Vector3,
): void {
  const { wanderRad } = frame;
  const cos = Math.cos(wanderRad);
  const sin = Math.sin(wanderRad);
  track.latRad[epoch] = frame.latRad;
  track.lonRad[epoch] = frame.lonRad;
  track.heightM[epoch] = frame.heightM;
  track.velocityNorthMps[epoch] = cos * velocityLevelMps.x - sin * velocityLevelMps.y;
  track.velocityEastMps[epoch] = sin * velocityLevelMps.x + cos * velocityLevelMps.y;
  track.velocityDownMps[epoch] = velocityLevelMps.z;
}
