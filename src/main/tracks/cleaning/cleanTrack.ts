/**
 * Makes a timed track fit to fly: it sorts and thins the fixes, drops the bad ones, and cleans the
 * heights.
 */
import { rowsOf } from '@shared/columns';
import { InputError } from '@shared/errors';
import { counted, duration } from '@shared/format';
import { distanceM, pointsOf } from '@shared/geodesy/sphere';
import { LIMITS } from '@shared/limits';
import { nearestIndex, splitWhere } from '@shared/numbers';
import {
  FixOutcome,
  LONGEST_GAP_MS,
  timeOrder,
  type Fixes,
  type RecordedTrack,
} from '@shared/tracks/trackFile';
import { cleanHeights } from './cleanHeights';
import {
  sustainedSpeedMps,
  withoutJumps,
  withoutKinks,
  withoutStale,
  type Positions,
} from './cleanPositions';

/** Closer fixes add noise and bulk, but no detail that a simulation at 1 Hz could show. */
const MIN_STEP_S = 0.45;
const MIN_TRACK_S = 1;
const OFF_PATH_M = 1000;
const SUSPECT_SHARE = 0.3;
const MAX_OFF_PATH_SHARE = 0.9;
const MIN_REPORTED_GAP_S = 300;

export interface CleanTrack {
  /** These are the fixes that were kept, in order of time. Each has an altitude. */
  fixes: Fixes;
  /** There is a `FixOutcome` for each fix of the file. */
  outcomes: Uint8Array;
  notes: string[];
}

/**
 * Throws an InputError if too little is left. Its message is written to follow the name of the
 * track.
 */
export function cleanTrack(track: RecordedTrack, groundM: number | undefined): CleanTrack {
  const { utcMs, latDeg, lonDeg } = track.fixes;
  const timeS = utcMs.map((ms) => (ms - utcMs[0]) / 1000);
  const positions: Positions = { timeS, pointsM: pointsOf(latDeg, lonDeg) };
  const outcomes = new Uint8Array(utcMs.length);
  const notes: string[] = [];
  let kept = timeOrder(utcMs);
  const keep = (survivors: number[], outcome: number, reason: string): void => {
    const dropped = kept.length - survivors.length;
    for (const fix of kept) outcomes[fix] = outcome;
    for (const fix of survivors) outcomes[fix] = FixOutcome.kept;
    const verb = outcome === FixOutcome.thinned ? 'Thinned out' : 'Dropped';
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
  notes.push(...disorderNotes(outcomes, kept, positions));
  const spanS = checkDuration(timeS, kept, false);
  const stepS = Math.max(MIN_STEP_S, spanS / (LIMITS.pathFixes - 2));
  keep(
    thinned(kept, timeS, stepS),
    FixOutcome.thinned,
    `to leave at least ${stepS.toFixed(2)} s between them`,
  );
  checkSpeed(kept, positions);
  notes.push(...gapNotes(kept, timeS));

  const fixes = rowsOf(track.fixes, kept);
  const heights = cleanHeights({
    timeS: Float64Array.from(kept, (fix) => timeS[fix]),
    pointsM: pointsOf(fixes.latDeg, fixes.lonDeg),
    altitudeM: fixes.altitudeM,
    isAboveGround: kept.map((fix) => track.isAboveGround?.[fix] === 1),
    datum: track.datum,
    groundM,
  });
  return {
    fixes: { ...fixes, altitudeM: heights.altitudeM },
    outcomes,
    notes: [...notes, ...heights.notes],
  };
}

function checkDuration(timeS: Float64Array, fixes: number[], hasStrays: boolean): number {
  const spanS = timeS[fixes[fixes.length - 1]] - timeS[fixes[0]];
  const limit = `${LIMITS.trackDurationS / 3600} hours`;
  if (spanS > LIMITS.trackDurationS) {
    throw new InputError(`it lasts ${duration(spanS)}, and the limit is ${limit}; split it`);
  }
  if (spanS >= MIN_TRACK_S) return spanS;
  throw new InputError(
    hasStrays
      ? `its fixes are over 12 hours apart, which is the limit for a gap (that for a flight is ${limit})`
      : `it needs two valid fixes at least ${MIN_TRACK_S} s apart`,
  );
}

/**
 * The test for jumps allows for time jitter, which lets fixes that are close in time through at any
 * speed.
 */
function checkSpeed(fixes: number[], positions: Positions): void {
  const speedMps = Math.round(sustainedSpeedMps(fixes, positions));
  if (speedMps <= LIMITS.trackSpeedMps) return;
  throw new InputError(
    `it moves at ${speedMps} m/s, and the limit is ${LIMITS.trackSpeedMps} m/s; check its times`,
  );
}

/** If many fixes are far from the path, the file mixes aircraft or its columns were misread. */
function disorderNotes(
  outcomes: Uint8Array,
  kept: number[],
  { timeS, pointsM }: Positions,
): string[] {
  const keptTimesS = Float64Array.from(kept, (fix) => timeS[fix]);
  const isOffPath = (outcome: number, fix: number): boolean =>
    outcome === FixOutcome.spike ||
    (outcome === FixOutcome.repeated &&
      distanceM(pointsM, fix, kept[nearestIndex(keptTimesS, timeS[fix])]) > OFF_PATH_M);
  const share = outcomes.filter(isOffPath).length / outcomes.length;
  if (share > MAX_OFF_PATH_SHARE) {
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
    .filter((stepS) => stepS > MIN_REPORTED_GAP_S);
  if (gapsS.length === 0) return [];
  return [
    `Crossed ${counted(gapsS.length, 'gap')} of up to ${duration(Math.max(...gapsS))} along the great circle.`,
  ];
}
