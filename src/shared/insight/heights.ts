import type { Track } from '../run/track';
import { toDegrees } from '../units';

/** Mean sea level above the ellipsoid, in metres. Its grid is large, so each side loads it when it must. */
export type Geoid = (latDeg: number, lonDeg: number) => number;

/** H = h − N, as in the exports, and for a simulated flight too. NaN where the track has a gap. */
export function seaLevelHeightM(
  { latRad, lonRad, heightM }: Track,
  epoch: number,
  geoid: Geoid,
): number {
  const isOnEarth = Math.abs(latRad[epoch]) <= Math.PI / 2 && Number.isFinite(lonRad[epoch]);
  if (!isOnEarth) return NaN;
  return heightM[epoch] - geoid(toDegrees(latRad[epoch]), toDegrees(lonRad[epoch]));
}
