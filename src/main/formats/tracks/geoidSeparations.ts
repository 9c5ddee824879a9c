/**
 * Geoid separations. A receiver measures an ellipsoidal height, and takes its own separation off to
 * give one above sea level. Only that same separation gives the measured height back.
 */
import { fixed } from '@shared/format';
import { distancesAlongM, pointsOf } from '@shared/geodesy/sphere';
import type { Fixes, RecordedTrack } from '@shared/tracks/trackFile';
import { fillGaps } from '@shared/numbers';
import { geoidHeightM } from '../geoid';
import type { ReadContext } from './context';

/** The geoid is nowhere further than 107 m from the ellipsoid. */
const LARGEST_SEPARATION_M = 120;
/** The coarse grids in receivers are commonly a few metres from EGM96. */
const DIFFERENCE_TO_TELL_M = 5;

export function hasOwnSeparations({ geoidSeparationM }: Fixes): boolean {
  return !geoidSeparationM.every(Number.isNaN);
}

/**
 * The fixes with their altitudes above EGM96's sea level in place of the file's own. A fix that has
 * no separation takes the difference of those either side.
 */
export function onEgm96(fixes: Fixes): Fixes {
  if (!hasOwnSeparations(fixes)) return fixes;
  const { latDeg, lonDeg, altitudeM, geoidSeparationM } = fixes;
  const offsetsM = geoidSeparationM.map(
    (each, fix) => each - geoidHeightM(latDeg[fix], lonDeg[fix]),
  );
  // An epoch without a fix must not make the distance along the track NaN.
  const [alongLatDeg, alongLonDeg] = [latDeg.slice(), lonDeg.slice()];
  const rows = latDeg.map((_, fix) => fix);
  fillGaps(alongLatDeg, rows);
  fillGaps(alongLonDeg, rows);
  fillGaps(offsetsM, distancesAlongM(pointsOf(alongLatDeg, alongLonDeg)));
  return { ...fixes, altitudeM: altitudeM.map((each, fix) => each + offsetsM[fix]) };
}

/** The track with only those of its own separations that apply, and a doubt if they are unusual. */
export function withCheckedSeparations(track: RecordedTrack, context: ReadContext): RecordedTrack {
  const { latDeg, lonDeg } = track.fixes;
  const geoidSeparationM = track.fixes.geoidSeparationM.map((each) =>
    track.datum === 'sea-level' && Math.abs(each) <= LARGEST_SEPARATION_M ? each : NaN,
  );
  const first = geoidSeparationM.findIndex((each) => !Number.isNaN(each));
  if (first >= 0) {
    context.reading.geoid = context.options.geoid ?? 'file';
    const [ownM, modelM] = [geoidSeparationM[first], geoidHeightM(latDeg[first], lonDeg[first])];
    if (Math.abs(ownM - modelM) > DIFFERENCE_TO_TELL_M) {
      const guess = `The file’s own geoid separation of ${fixed(ownM, 1)} m was used, where EGM96 has ${fixed(modelM, 1)} m.`;
      context.assume('geoid', guess, 'egm96');
    }
  }
  if (context.options.geoid === 'egm96') geoidSeparationM.fill(NaN);
  return { ...track, fixes: { ...track.fixes, geoidSeparationM } };
}
