/** Lifts heights that are above the ground, whether the file says so or not, to the track's datum. */
import { splitWhere } from '@shared/numbers';
import { metres, NOISE_M, type Profile } from './profile';

/** Where a stretch meets another: its own fix there, and the other's from the nearest on. */
interface Joint {
  edge: number;
  neighbours: number[];
}

/** For a track whose heights are all above the ground. */
export function standOnGround(profile: Profile): void {
  const { groundM } = profile.raw;
  profile.lift(profile.known(), groundM ?? 0);
  profile.notes.push(
    groundM === undefined
      ? 'Heights are above the ground, which was taken to be at sea level; --ground gives its elevation.'
      : `Heights are above the ground, which is at ${metres(groundM)}.`,
  );
}

/** The ground under a stretch above ground is where it joins its neighbour smoothly. */
export function liftMarkedFixes(profile: Profile): void {
  const { isAboveGround } = profile.raw;
  const stretches = splitWhere(
    profile.known(),
    (from, to) => isAboveGround[from] !== isAboveGround[to],
  );
  const levelsM: number[] = [];
  for (const [i, stretch] of stretches.entries()) {
    if (!isAboveGround[stretch[0]]) continue;
    const joint = jointOf(stretches, i);
    const joinedM = joint ? stepAtM(profile, joint) : 0;
    const groundM = profile.givenGroundAtM(stretch[0]) ?? joinedM;
    profile.lift(stretch, groundM);
    levelsM.push(groundM);
  }
  noteMixing(profile, levelsM);
}

/** A stretch that comes down to about 0, and steps up to its neighbour, is above ground too. */
export function liftUnmarkedStretches(profile: Profile): void {
  const { altitudeM } = profile;
  const known = profile.known();
  const canReach = profile.reachOf(known);
  const stretches = splitWhere(known, (from, to) => !canReach(from, to)).filter(
    ({ length }) => length > 2,
  );
  const levelsM: number[] = [];
  for (const [i, stretch] of stretches.entries()) {
    const lowestM = stretch.reduce((least, fix) => Math.min(least, altitudeM[fix]), Infinity);
    const joint = jointOf(stretches, i);
    if (!joint || Math.abs(lowestM) > NOISE_M) continue;
    const earlier = Math.min(joint.edge, joint.neighbours[0]);
    const later = Math.max(joint.edge, joint.neighbours[0]);
    // Between two stretches that agree with each other, the one that steps away is a spike.
    const precedesSpike = i === 0 && stretches.length > 2 && canReach(joint.edge, stretches[2][0]);
    const stepM = stepAtM(profile, joint);
    if (canReach(earlier, later) || precedesSpike || stepM < NOISE_M) continue;
    profile.lift(stretch, stepM);
    levelsM.push(stepM);
  }
  noteMixing(profile, levelsM);
}

/** With the stretch before it, or for the first with the one after. */
function jointOf(stretches: number[][], i: number): Joint | undefined {
  const stretch = stretches[i];
  if (i > 0) return { edge: stretch[0], neighbours: stretches[i - 1].toReversed() };
  if (stretches.length === 1) return undefined;
  return { edge: stretch[stretch.length - 1], neighbours: stretches[1] };
}

function stepAtM(profile: Profile, { edge, neighbours }: Joint): number {
  return profile.carriedToM(edge, neighbours) - profile.altitudeM[edge];
}

function noteMixing({ notes }: Profile, levelsM: number[]): void {
  if (levelsM.length === 0) return;
  notes.push(
    `The track mixes heights above ground with heights above sea level; the ground was put at ${metres(levelsM[0])}.`,
  );
}
