import { wrapAngle } from '@shared/numbers';
import type { Track } from '@shared/geodesy/track';
import { toRadians } from '@shared/units';
import { MERCATOR } from './mercator';
import { NORTH_POLAR, SOUTH_POLAR } from './stereographic';
import type { Projection, WorldLine } from './world';

export type GroundTrack = Pick<Track, 'latRad' | 'lonRad'>;

/** Here Mercator already stretches the ground six times. */
const POLAR_LAT_RAD = toRadians(80);

/** Polar for a track that comes near one pole. No polar map can hold one that comes near both. */
export function projectionFor({ latRad }: GroundTrack): Projection {
  const isArctic = latRad.some((eachRad) => eachRad > POLAR_LAT_RAD);
  const isAntarctic = latRad.some((eachRad) => eachRad < -POLAR_LAT_RAD);
  if (isArctic === isAntarctic) return MERCATOR;
  return isArctic ? NORTH_POLAR : SOUTH_POLAR;
}

/** Longitude runs on past ±180°: in step with `guide` if there is one, else with the track itself. */
export function projectTrack(
  projection: Projection,
  { latRad, lonRad }: GroundTrack,
  guide?: WorldLine,
): WorldLine {
  const line = { x: new Float64Array(latRad.length), y: new Float64Array(latRad.length) };
  let nearRad = lonRad[0];
  for (let i = 0; i < latRad.length; i++) {
    if (guide) nearRad = projection.placeAt(guide.x[i], guide.y[i]).lonRad;
    nearRad += wrapAngle(lonRad[i] - nearRad);
    const { x, y } = projection.pointAt(latRad[i], nearRad);
    line.x[i] = x;
    line.y[i] = y;
  }
  return line;
}
