/** The path of a vehicle whose true one is not known at every epoch. The views follow it. */
import { mapColumns } from '@shared/columns';
import { InputError } from '@shared/errors';
import { distanceM, pointsOf } from '@shared/geodesy/sphere';
import { TRACK_COLUMNS, type Track } from '@shared/geodesy/track';
import { fillGaps, quantile, wrapAngle } from '@shared/numbers';
import { sigmaAt, type Solution } from '@shared/run/solution';
import type { Trajectory } from '@shared/run/trajectory';
import { toDegrees } from '@shared/units';

/** A vehicle is taken for a station if 95 % of its positions are this near to their median. */
const STATION_RADIUS_M = 25;

type PathCandidate = Pick<Solution, 'timeS' | 'track' | 'positionCovarianceM2'>;

/** The solution with the most fixes, and of those the smallest σ, drawn straight across its gaps. */
export function bestPath(solutions: PathCandidate[]): Trajectory {
  const ranked = solutions.map(({ timeS, track, positionCovarianceM2 }) => {
    const sigmasM = timeS
      .map((_, epoch) => sigmaAt(positionCovarianceM2, epoch))
      .filter(Number.isFinite);
    return { timeS, track, fixes: sigmasM.length, sigmaM: quantile(sigmasM, 0.5) };
  });
  const [{ timeS, track, fixes }] = ranked.sort((a, b) => b.fixes - a.fixes || a.sigmaM - b.sigmaM);
  if (fixes === 0) {
    throw new InputError('no filter gives a position at any epoch; lower the mask, or add imm');
  }

  const path = mapColumns(track, (column) => column.slice());
  // Longitude is unwrapped first, so that a gap is filled the short way round.
  const firstRad = path.lonRad.find(Number.isFinite) ?? 0;
  path.lonRad = path.lonRad.map((lonRad) => firstRad + wrapAngle(lonRad - firstRad));
  for (const name of TRACK_COLUMNS) fillGaps(path[name], timeS);
  path.lonRad = path.lonRad.map(wrapAngle);
  // Least squares gives no velocity without Doppler, and the views then take the vehicle to be at rest.
  const complete = mapColumns(path, (column) => column.map((each) => each || 0));
  return { timeS, track: complete, channels: [] };
}

export function standsStill({ latRad, lonRad }: Track): boolean {
  const withMedianDeg = (columnRad: Float64Array): number[] =>
    [...columnRad, quantile(columnRad, 0.5)].map(toDegrees);
  const pointsM = pointsOf(withMedianDeg(latRad), withMedianDeg(lonRad));
  const fromMedianM = latRad.map((_, epoch) => distanceM(pointsM, epoch, latRad.length));
  return quantile(fromMedianM, 0.95) < STATION_RADIUS_M;
}
