/** A surveyed point or a reference track, put on a run's epochs. */
import { InputError } from '@shared/errors';
import { geodeticOf, WGS_84, type Geodetic } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { addScaled, scale, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import { clamp, floorIndex, quantile } from '@shared/numbers';
import { emptyColumns } from '@shared/run/columns';
import { BIAS_COLUMNS, TRACK_COLUMNS, writeTrack, type States } from '@shared/run/track';
import { utcMsAt } from '@shared/time/gpsTime';
import { utcText } from '@shared/time/utc';

/** An epoch this near to a fix has its place, even beside a gap. */
const SAME_TIME_S = 0.02;
/** A longer step than this many of the usual ones is a gap, in which the truth is not known. */
const GAP_STEPS = 2.5;

/** A track's times rise. */
export type Reference = { name: string } & (
  { point: Geodetic } | { gpsS: Float64Array; places: Geodetic[] }
);

/** NaN where the reference says nothing, and for the clock. */
export function trueStates(reference: Reference, startGpsS: number, timeS: Float64Array): States {
  const states = emptyColumns([...TRACK_COLUMNS, ...BIAS_COLUMNS], timeS.length);
  const frame = new LevelFrame(WGS_84);
  const put = ({ latRad, lonRad, heightM }: Geodetic): LevelFrame =>
    frame.place(latRad, lonRad, heightM);
  if ('point' in reference) {
    timeS.forEach((_, epoch) => writeTrack(states, epoch, put(reference.point), vector()));
    return states;
  }

  const fixS = reference.gpsS.map((gpsS) => gpsS - startGpsS);
  const pointsM = reference.places.map((place): Vector3 => ({ ...put(place).positionEcefM }));
  const longestS =
    GAP_STEPS *
    quantile(
      fixS.slice(1).map((each, i) => each - fixS[i]),
      0.5,
    );
  const slopeOf = (from: number, to: number): Vector3 => {
    const chordM = subtract(vector(), pointsM[to], pointsM[from]);
    return scale(chordM, chordM, 1 / (fixS[to] - fixS[from]));
  };
  timeS.forEach((nowS, epoch) => {
    const before = clamp(floorIndex(fixS, nowS + SAME_TIME_S), 0, fixS.length - 1);
    const after = Math.min(before + 1, fixS.length - 1);
    const isAtFix = Math.abs(nowS - fixS[before]) <= SAME_TIME_S;
    const isBetween =
      nowS > fixS[before] && after > before && fixS[after] - fixS[before] <= longestS;
    if (!isAtFix && !isBetween) return;
    const velocityMps = slopeOf(isAtFix ? Math.max(0, before - 1) : before, after);
    put(geodeticOf(WGS_84, addScaled(vector(), pointsM[before], velocityMps, nowS - fixS[before])));
    writeTrack(states, epoch, frame, frame.fromEcef(velocityMps, velocityMps));
  });
  if (states.latRad.every(Number.isNaN)) {
    const span = (times: Float64Array): string =>
      [times[0], times[times.length - 1]]
        .map((each) => utcText(utcMsAt(startGpsS + each)))
        .join(' to ');
    throw new InputError(
      `the truth in ${reference.name} runs from ${span(fixS)}, and the observations from ${span(timeS)}`,
    );
  }
  return states;
}
