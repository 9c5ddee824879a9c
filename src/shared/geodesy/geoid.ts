import { toDegrees } from '../units';
import type { Track } from './track';

/**
 * Gives the height of mean sea level above the ellipsoid, in metres. Its grid is large, so it is
 * loaded only when it is needed.
 */
export type Geoid = (latDeg: number, lonDeg: number) => number;

/**
 * The height above sea level is H = h − N, where h is the ellipsoidal height and N is the geoid's.
 * It is NaN where the track has no position.
 */
export function seaLevelHeightM(
  { latRad, lonRad, heightM }: Track,
  epoch: number,
  geoid: Geoid,
): number {
  const isOnEarth = Math.abs(latRad[epoch]) <= Math.PI / 2 && Number.isFinite(lonRad[epoch]);
  if (!isOnEarth) return NaN;
  return heightM[epoch] - geoid(toDegrees(latRad[epoch]), toDegrees(lonRad[epoch]));
}

/** Geoid heights in cm, row by row from 90° north to 90° south, and eastward from longitude 0. */
export interface GeoidGrid {
  stepDeg: number;
  heightsCm: Int16Array;
}

export function sampleGeoid(geoid: Geoid, stepDeg: number): GeoidGrid {
  const columns = 360 / stepDeg;
  const heightsCm = new Int16Array((180 / stepDeg + 1) * columns).map((_, i) =>
    Math.round(100 * geoid(90 - stepDeg * Math.floor(i / columns), stepDeg * (i % columns))),
  );
  return { stepDeg, heightsCm };
}

/** The geoid between the points of the grid comes from bilinear interpolation. */
export function geoidOfGrid({ stepDeg, heightsCm }: GeoidGrid): Geoid {
  const columns = 360 / stepDeg;
  const lastRow = 180 / stepDeg;
  return (latDeg, lonDeg) => {
    const south = (90 - latDeg) / stepDeg;
    const east = (lonDeg + 360) / stepDeg;
    const row = Math.min(Math.floor(south), lastRow - 1);
    const column = Math.floor(east);
    const alongRowCm = (start: number): number => {
      const westCm = heightsCm[start + (column % columns)];
      const eastCm = heightsCm[start + ((column + 1) % columns)];
      return westCm + (east - column) * (eastCm - westCm);
    };
    const northCm = alongRowCm(row * columns);
    return (northCm + (south - row) * (alongRowCm((row + 1) * columns) - northCm)) / 100;
  };
}
