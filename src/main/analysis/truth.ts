/** The surveyed point or reference track that a user gives as the truth of real observations. */
import { emptyColumns } from '@shared/columns';
import { InputError } from '@shared/errors';
import { distance } from '@shared/format';
import { WGS_84, type Geodetic } from '@shared/geodesy/earth';
import { TRACK_COLUMNS, type Track } from '@shared/geodesy/track';
import { floorIndex, quantile } from '@shared/numbers';
import { estimationErrors, lengthAt } from '@shared/run/estimationErrors';
import type { Run } from '@shared/run/run';
import { trackAt, type Reference } from '@shared/run/trajectory';
import { gpsSpanText } from '@shared/time/gpsTime';

/** No receiver is this far out for half of its time, so the truth must then be wrong. */
const WRONG_TRUTH_M = 1000;
/** This many fixes are kept beyond each end of the run, for the interpolation there. */
const MARGIN_FIXES = 2;

/** The times of a track rise. */
export type GivenTruth = { name: string } & (
  { point: Geodetic } | { gpsS: Float64Array; positions: Geodetic[] }
);

/** A track keeps its own rate, and is cut to the span of the run's epochs. */
export function truthOf(given: GivenTruth, startGpsS: number, epochsS: Float64Array): Reference {
  const { name } = given;
  if ('point' in given) {
    const track = trackThrough([given.point]);
    track.velocityNorthMps[0] = 0;
    track.velocityEastMps[0] = 0;
    track.velocityDownMps[0] = 0;
    return { name, timeS: Float64Array.of(0), track, channels: [], isSurveyedPoint: true };
  }

  const fixesS = given.gpsS.map((gpsS) => gpsS - startGpsS);
  const first = Math.max(0, floorIndex(fixesS, epochsS[0]) - MARGIN_FIXES);
  const end = floorIndex(fixesS, epochsS[epochsS.length - 1]) + MARGIN_FIXES + 1;
  const track = trackThrough(given.positions.slice(first, end));
  const truth = { name, timeS: fixesS.slice(first, end), track, channels: [] };
  if (trackAt(WGS_84, truth, epochsS).latRad.every(Number.isNaN)) {
    const observed = gpsSpanText(Array.from(epochsS, (timeS) => startGpsS + timeS));
    throw new InputError(
      `the truth in ${name} runs from ${gpsSpanText([...given.gpsS])}, and the observations from ${observed}`,
    );
  }
  return truth;
}

/** The velocities are left unknown. */
function trackThrough(positions: Geodetic[]): Track {
  const track = emptyColumns(TRACK_COLUMNS, positions.length);
  positions.forEach(({ latRad, lonRad, heightM }, row) => {
    track.latRad[row] = latRad;
    track.lonRad[row] = lonRad;
    track.heightM[row] = heightM;
  });
  return track;
}

/** A truth that is far from the path was most likely typed or read wrongly. */
export function wrongTruthWarnings({ earth, truth, path }: Run): string[] {
  if (!truth || truth === path) return [];
  const { positionM } = estimationErrors(earth, trackAt(earth, truth, path.timeS), path.track);
  const distancesM = path.timeS.map((_, epoch) => lengthAt(positionM, epoch));
  const medianM = quantile(distancesM.filter(Number.isFinite), 0.5);
  return medianM > WRONG_TRUTH_M
    ? [`The truth is ${distance(medianM)} from the fixes; check its signs, order and units.`]
    : [];
}
