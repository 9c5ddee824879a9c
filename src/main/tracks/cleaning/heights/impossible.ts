/** Altitudes at which the aircraft cannot have been. */
import { InputError } from '@shared/errors';
import { counted } from '@shared/format';
import { LIMITS } from '@shared/limits';
import { heaviestChain } from '../chain';
import { metres, NOISE_M, type Profile } from './profile';

/** The shore of the Dead Sea, with room for noise. */
const LOWEST_LAND_M = -500;
/** The limit is on heights above the ellipsoid, so this leaves room for the geoid. */
const HIGHEST_M = LIMITS.trackHeightM - 200;

export function takeOutSpikes(profile: Profile): void {
  const { altitudeM, notes } = profile;
  const known = profile.known();
  const possible = known.filter(
    (fix) => altitudeM[fix] >= LOWEST_LAND_M && altitudeM[fix] <= HIGHEST_M,
  );
  if (possible.length <= known.length / 2) {
    throw new InputError(
      `most of its altitudes are not between ${LOWEST_LAND_M} and ${LIMITS.trackHeightM} m; check --altitude-unit and --column altitude`,
    );
  }
  const kept = new Set(heaviestChain(possible, profile.reachOf(possible), () => 1));
  const spikes = known.filter((fix) => !kept.has(fix));
  if (spikes.length === 0) return;
  profile.forget(spikes);
  notes.push(
    `Replaced ${counted(spikes.length, 'altitude')} that the aircraft could not have reached.`,
  );
}

/** Pressure altitude is below 0 at a low airfield on a day of high pressure. */
export function raiseFromUnderground(profile: Profile): void {
  const { altitudeM, notes } = profile;
  const { datum, groundM } = profile.raw;
  const known = profile.known();
  const lowestLandM =
    datum === 'pressure' || datum === 'ground' ? Math.min(0, groundM ?? 0) : -Infinity;
  const floorM = (fix: number): number => profile.givenGroundAtM(fix) ?? lowestLandM;
  // A flight from a hill goes on to pass below its start, so of a given ground only the start counts.
  const firstAloft = known.find((fix) => altitudeM[fix] > floorM(fix) + NOISE_M) ?? Infinity;
  const mayBeRaised = (fix: number): boolean =>
    fix < firstAloft || (datum === 'pressure' && floorM(fix) <= 0);
  const low = known.filter((fix) => altitudeM[fix] < floorM(fix) && mayBeRaised(fix));
  for (const fix of low) altitudeM[fix] = floorM(fix);

  if (groundM !== undefined && low.length > known.length / 2) {
    notes.push(
      'Most altitudes are below the ground; if they are heights above it, give --datum ground.',
    );
  }
  if (low.length > 0) {
    notes.push(
      `Raised ${counted(low.length, 'altitude')} from below the ground to ${metres(floorM(low[0]))}.`,
    );
  }
  const startM = altitudeM[known[0]];
  if (datum === 'sea-level' && groundM === undefined && startM < -NOISE_M / 3) {
    notes.push(
      `The track starts ${metres(-startM)} below sea level; if that is underground, give --ground.`,
    );
  }
}
