/**
 * The geoid separation N is the height of sea level above the ellipsoid. A receiver measures an
 * ellipsoidal height h, and reports H = h − N with its own model of N. Only that same N gives the
 * measured height back.
 */
import { fixed } from '@shared/format';
import { distancesAlongM, pointsOf } from '@shared/geodesy/sphere';
import { fillGaps } from '@shared/numbers';
import type { Fixes, RecordedTrack } from '@shared/tracks/trackFile';
import { geoidHeightM } from '../geoid';
import type { ReadContext } from './context';

/** The geoid is nowhere further than 107 m from the ellipsoid. */
const MAX_SEPARATION_M = 120;
/** The coarse grids in receivers are commonly a few metres from EGM96. */
const MIN_REPORTED_DIFFERENCE_M = 5;

export function hasOwnSeparations({ geoidSeparationM }: Fixes): boolean {
  return !geoidSeparationM.every(Number.isNaN);
}

/**
 * Moves the altitudes from the file's own sea level to that of EGM96. At a fix that has no
 * separation, the difference between the two is interpolated along the track.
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

/**
 * Keeps only the separations that are plausible and that apply to the track's datum. One that is
 * far from EGM96 is reported as an assumption.
 */
export function withCheckedSeparations(track: RecordedTrack, context: ReadContext): RecordedTrack {
  const { latDeg, lonDeg } = track.fixes;
  const geoidSeparationM = track.fixes.geoidSeparationM.map((each) =>
    track.datum === 'sea-level' && Math.abs(each) <= MAX_SEPARATION_M ? each : NaN,
  );
  const first = geoidSeparationM.findIndex((each) => !Number.isNaN(each));
  if (first >= 0) {
    context.reading.geoid = context.options.geoid ?? 'file';
    const [ownM, modelM] = [geoidSeparationM[first], geoidHeightM(latDeg[first], lonDeg[first])];
    if (Math.abs(ownM - modelM) > MIN_REPORTED_DIFFERENCE_M) {
      const assumed = `The file’s own geoid separation of ${fixed(ownM, 1)} m was used, where EGM96 has ${fixed(modelM, 1)} m.`;
      context.assume('geoid', assumed, 'egm96');
    }
  }
  if (context.options.geoid === 'egm96') geoidSeparationM.fill(NaN);
  return { ...track, fixes: { ...track.fixes, geoidSeparationM } };
}
