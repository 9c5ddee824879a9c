import { InputError } from '@shared/errors';
import { counted, duration } from '@shared/format';
import { distanceM, pointsOf } from '@shared/geodesy/sphere';
import { LIMITS } from '@shared/limits';
import { nearestIndex, splitWhere } from '@shared/numbers';
import { rowsOf } from '@shared/columns';
import {
  FixOutcome,
  LONGEST_GAP_MS,
  timeOrder,
  type Fixes,
  type RecordedTrack,
} from '@shared/tracks/trackFile';
import { mendHeights } from './cleanHeights';
import {
  sustainedSpeedMps,
  withoutJumps,
  withoutKinks,
  withoutStale,
  type Positions,
} from './cleanPositions';

/** Closer fixes add noise and bulk, but no shape that an epoch a second could show. */
const SHORTEST_STEP_S = 0.45;
const SHORTEST_TRACK_S = 1;
const ASTRAY_M = 1000;
const SUSPECT_SHARE = 0.3;
const MAX_ASTRAY_SHARE = 0.9;
const GAP_TO_TELL_S = 300;

export interface CleanTrack {
  /** Those that are kept, in order, with an altitude each. */
  fixes: Fixes;
  /** For each of the file's fixes. */
  fates: Uint8Array;
  notes: string[];
}

/** Throws an InputError, whose message goes after the track's name, if too little is left. */
export function cleanTrack(track: RecordedTrack, groundM: number | undefined): CleanTrack {
  const { utcMs, latDeg, lonDeg } = track.fixes;
  const timeS = utcMs.map((ms) => (ms - utcMs[0]) / 1000);
  const positions: Positions = { timeS, pointsM: pointsOf(latDeg, lonDeg) };
  const fates = new Uint8Array(utcMs.length);
  const notes: string[] = [];
  let kept = timeOrder(utcMs);
  const keep = (survivors: number[], fate: number, reason: string): void => {
    const dropped = kept.length - survivors.length;
    for (const fix of kept) fates[fix] = fate;
    for (const fix of survivors) fates[fix] = FixOutcome.kept;
    const verb = fate === FixOutcome.thinned ? 'Thinned out' : 'Dropped';
    if (dropped > 0) notes.push(`${verb} ${dropped} of the ${utcMs.length} fixes ${reason}.`);
    kept = survivors;
  };

  const backward = utcMs.filter((ms, i) => ms < utcMs[i - 1]).length;
  if (backward > 0) {
    notes.push(`Sorted the fixes, whose time went back ${counted(backward, 'time')}.`);
  }
  const days = splitWhere(kept, (from, to) => utcMs[to] - utcMs[from] > LONGEST_GAP_MS);
  keep(
    days.reduce((a, b) => (b.length > a.length ? b : a)),
    FixOutcome.stray,
    'for a time over 12 h from the rest',
  );
  checkDuration(timeS, kept, days.length > 1);
  keep(spaced(kept, timeS, 5e-4), FixOutcome.repeated, 'for repeating a time');
  keep(withoutStale(kept, positions), FixOutcome.stale, 'for a stale position');
  keep(
    withoutKinks(withoutJumps(kept, positions), positions),
    FixOutcome.spike,
    'as spikes or jumps',
  );
  notes.push(...disorderNotes(fates, kept, positions));
  const spanS = checkDuration(timeS, kept, false);
  const stepS = Math.max(SHORTEST_STEP_S, spanS / (LIMITS.pathFixes - 2));
  keep(
    thinned(kept, timeS, stepS),
    FixOutcome.thinned,
    `to leave at least ${stepS.toFixed(2)} s between them`,
  );
  checkSpeed(kept, positions);
  notes.push(...gapNotes(kept, timeS));

  const fixes = rowsOf(track.fixes, kept);
  const heights = mendHeights({
    timeS: Float64Array.from(kept, (fix) => timeS[fix]),
    pointsM: pointsOf(fixes.latDeg, fixes.lonDeg),
    altitudeM: fixes.altitudeM,
    isAboveGround: kept.map((fix) => track.isAboveGround?.[fix] === 1),
    datum: track.datum,
    groundM,
  });
  return {
    fixes: { ...fixes, altitudeM: heights.altitudeM },
    fates,
    notes: [...notes, ...heights.notes],
  };
}

function checkDuration(timeS: Float64Array, fixes: number[], hasStrays: boolean): number {
  const spanS = timeS[fixes[fixes.length - 1]] - timeS[fixes[0]];
  const limit = `${LIMITS.trackDurationS / 3600} hours`;
  if (spanS > LIMITS.trackDurationS) {
    throw new InputError(`it lasts ${duration(spanS)}, and the limit is ${limit}; split it`);
  }
  if (spanS >= SHORTEST_TRACK_S) return spanS;
  throw new InputError(
    hasStrays
      ? `its fixes are over 12 hours apart, which is the limit for a gap (that for a flight is ${limit})`
      : `it needs two sound fixes at least ${SHORTEST_TRACK_S} s apart`,
  );
}

/** Jumps are judged with an allowance for jitter, which lets close fixes through at any speed. */
function checkSpeed(fixes: number[], positions: Positions): void {
  const speedMps = Math.round(sustainedSpeedMps(fixes, positions));
  if (speedMps <= LIMITS.trackSpeedMps) return;
  throw new InputError(
    `it moves at ${speedMps} m/s, and the limit is ${LIMITS.trackSpeedMps} m/s; check its times`,
  );
}

/** So many fixes far from the path are no accident. */
function disorderNotes(fates: Uint8Array, kept: number[], { timeS, pointsM }: Positions): string[] {
  const keptTimesS = Float64Array.from(kept, (fix) => timeS[fix]);
  const isAstray = (fate: number, fix: number): boolean =>
    fate === FixOutcome.spike ||
    (fate === FixOutcome.repeated &&
      distanceM(pointsM, fix, kept[nearestIndex(keptTimesS, timeS[fix])]) > ASTRAY_M);
  const share = fates.filter(isAstray).length / fates.length;
  if (share > MAX_ASTRAY_SHARE) {
    throw new InputError(
      `its fixes jump about, or move at over ${LIMITS.trackSpeedMps} m/s; check --column time, lat, lon and flight`,
    );
  }
  if (share < SUSPECT_SHARE) return [];
  return [
    `${Math.round(100 * share)} % of the fixes are far from the path, and may be of another aircraft; --column flight=HEADING tells aircraft apart.`,
  ];
}

function spaced(fixes: number[], timeS: Float64Array, stepS: number): number[] {
  let lastS = -Infinity;
  return fixes.filter((fix) => {
    if (timeS[fix] - lastS < stepS) return false;
    lastS = timeS[fix];
    return true;
  });
}

/** The last fix is kept, so that the flight is as long as the file's. */
function thinned(fixes: number[], timeS: Float64Array, stepS: number): number[] {
  const last = fixes[fixes.length - 1];
  return [...spaced(fixes, timeS, stepS).filter((fix) => timeS[last] - timeS[fix] >= stepS), last];
}

function gapNotes(fixes: number[], timeS: Float64Array): string[] {
  const gapsS = fixes
    .slice(1)
    .map((fix, i) => timeS[fix] - timeS[fixes[i]])
    .filter((stepS) => stepS > GAP_TO_TELL_S);
  if (gapsS.length === 0) return [];
  return [
    `Crossed ${counted(gapsS.length, 'gap')} of up to ${duration(Math.max(...gapsS))} along the great circle.`,
  ];
}
