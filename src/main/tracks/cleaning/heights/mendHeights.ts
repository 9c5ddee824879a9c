/** Mends the altitudes of a track's fixes. There is no terrain model, so the ground is found from the track. */
import { fillGaps } from '@shared/numbers';
import { liftMarkedFixes, liftUnmarkedStretches, standOnGround } from './aboveGround';
import { raiseFromUnderground, takeOutSpikes } from './impossible';
import { metres, Profile, type RawHeights } from './profile';
import { groundZeros, takeOutZeros } from './zeros';

/** Altitudes above the track's datum, or above sea level if that was the ground, and notes on what was done. */
export function mendHeights(raw: RawHeights): { altitudeM: Float64Array; notes: string[] } {
  const profile = new Profile(raw);
  const { altitudeM, notes } = profile;
  if (!altitudeM.some(Boolean)) {
    const levelM = raw.groundM ?? 0;
    altitudeM.fill(levelM);
    notes.push(
      `The track has no heights, so it is flown level at ${metres(levelM)}; --ground sets that.`,
    );
    return { altitudeM, notes };
  }
  const missing = altitudeM.length - profile.known().length;
  if (missing > 0) notes.push(`Filled in the heights that ${missing} of the fixes lack.`);

  let zeros: number[][] = [];
  if (raw.datum === 'ground') {
    standOnGround(profile);
  } else {
    liftMarkedFixes(profile);
    zeros = takeOutZeros(profile);
    liftUnmarkedStretches(profile);
  }
  takeOutSpikes(profile);
  raiseFromUnderground(profile);
  groundZeros(profile, zeros);
  fillGaps(altitudeM, raw.timeS);
  return { altitudeM, notes };
}
