/** A surveyed point or a reference track, put on a run's epochs. */
import { InputError } from '@shared/errors';
import { distance } from '@shared/format';
import { geodeticOf, WGS_84, type Geodetic } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { addScaled, scale, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import { clamp, floorIndex, quantile } from '@shared/numbers';
import { estimationErrors, lengthAt, unknownStates } from '@shared/run/estimationErrors';
import { writeTrack, type States, type Track } from '@shared/geodesy/track';
import { spanText } from '../preprocess/notes';

/** An epoch this near to a fix has its place, even beside a gap. */
const SAME_TIME_S = 0.02;
/** A longer step than this many of the usual ones is a gap, in which the truth is not known. */
const GAP_STEPS = 2.5;
/** No receiver is so far out for half of its time. */
const WRONG_TRUTH_M = 1000;

/** A track's times rise. */
export type GivenTruth = { name: string } & (
  { point: Geodetic } | { gpsS: Float64Array; places: Geodetic[] }
);

/** NaN where the reference says nothing, and for the clock. */
export function trueStates(reference: GivenTruth, startGpsS: number, timeS: Float64Array): States {
  const states = unknownStates(timeS.length);
  const frame = new LevelFrame(WGS_84);
  const put = ({ latRad, lonRad, heightM }: Geodetic): LevelFrame =>
    frame.place(latRad, lonRad, heightM);
  if ('point' in reference) {
    timeS.forEach((_, epoch) => writeTrack(states, epoch, put(reference.point), vector()));
    return states;
  }

  const fixS = reference.gpsS.map((gpsS) => gpsS - startGpsS);
  const pointsM = reference.places.map((place): Vector3 => ({ ...put(place).positionEcefM }));
  const stepsS = fixS.slice(1).map((each, i) => each - fixS[i]);
  const longestS = GAP_STEPS * quantile(stepsS, 0.5);
  const joinsNext = (fix: number): boolean => stepsS[fix] <= longestS;
  const slopeOf = (from: number, to: number): Vector3 => {
    const chordM = subtract(vector(), pointsM[to], pointsM[from]);
    return scale(chordM, chordM, 1 / (fixS[to] - fixS[from]));
  };
  // From its neighbours, but not across a gap unless it has one on both sides.
  const slopeAt = (fix: number): Vector3 => {
    const [from, to] = [joinsNext(fix - 1) ? fix - 1 : fix, joinsNext(fix) ? fix + 1 : fix];
    return to > from
      ? slopeOf(from, to)
      : slopeOf(Math.max(0, fix - 1), Math.min(fix + 1, stepsS.length));
  };
  timeS.forEach((nowS, epoch) => {
    const before = clamp(floorIndex(fixS, nowS + SAME_TIME_S), 0, fixS.length - 1);
    const isAtFix = Math.abs(nowS - fixS[before]) <= SAME_TIME_S;
    const isBetween = nowS > fixS[before] && joinsNext(before);
    if (!isAtFix && !isBetween) return;
    const velocityMps = isAtFix ? slopeAt(before) : slopeOf(before, before + 1);
    put(geodeticOf(WGS_84, addScaled(vector(), pointsM[before], velocityMps, nowS - fixS[before])));
    writeTrack(states, epoch, frame, frame.fromEcef(velocityMps, velocityMps));
  });
  if (states.latRad.every(Number.isNaN)) {
    const span = (times: Float64Array): string =>
      spanText(Array.from(times, (each) => startGpsS + each));
    throw new InputError(
      `the truth in ${reference.name} runs from ${span(fixS)}, and the observations from ${span(timeS)}`,
    );
  }
  return states;
}

export function truthNotes(truth: Track, path: Track): string[] {
  const { positionM } = estimationErrors(WGS_84, truth, path);
  const gapsM = path.latRad.map((_, epoch) => lengthAt(positionM, epoch));
  const gapM = quantile(gapsM.filter(Number.isFinite), 0.5);
  return gapM > WRONG_TRUTH_M
    ? [`The truth is ${distance(gapM)} from the fixes; check its signs, order and units.`]
    : [];
}
