/**
 * GPS broadcasts its week in ten bits (IS-GPS-200, 20.3.3.3.1.1), so the number rolls over after an
 * era of 1024 weeks. A receiver that misses a rollover gives dates that are one era early, from the
 * start of a log or from its middle.
 */
import { ERA_S, gpsSecondsAt, utcMsAt } from '@shared/time/gpsTime';
import { DAY_MS, NOMINAL_START_MS, utcDate } from '@shared/time/utc';
import { LONGEST_GAP_MS, isRoute, type RecordedTrack } from '@shared/tracks/trackFile';
import { MAX_ROLLOVERS } from '@shared/tracks/trackOptions';
import type { ReadContext } from './context';

const ERA_MS = 1000 * ERA_S;

/**
 * Puts the dates in one era, and moves them by `--rollovers`. If they may need that option, it says
 * so.
 */
export function withRolloversCorrected(track: RecordedTrack, context: ReadContext): RecordedTrack {
  const { options, reading } = context;
  // A file without dates cannot have missed a rollover.
  if (isRoute(track) || reading.date !== undefined) return track;
  const joinedMs = inOneEra(track.fixes.utcMs, context);
  const { rollovers } = options;
  if (rollovers === undefined) reportSuspectEra(joinedMs[joinedMs.length >> 1], context);
  else reading.rollovers = rollovers;
  const utcMs = joinedMs.map((ms) => moved(ms, rollovers ?? 0, context));
  return { ...track, fixes: { ...track.fixes, utcMs } };
}

/**
 * A receiver's UTC already has the right leap seconds, but GPS time must take those of its new
 * date.
 */
function moved(utcMs: number, eras: number, { isFromGpsTime }: ReadContext): number {
  if (eras === 0) return utcMs;
  return isFromGpsTime ? utcMsAt(gpsSecondsAt(utcMs) + eras * ERA_S) : utcMs + eras * ERA_MS;
}

/**
 * If the dates jump by whole eras, all are moved to the latest of those eras that is not in the
 * future.
 */
function inOneEra(utcMs: Float64Array, context: ReadContext): Float64Array {
  const eras = new Int32Array(utcMs.length);
  for (let fix = 1; fix < utcMs.length; fix++) {
    const stepMs = utcMs[fix] - utcMs[fix - 1];
    const stepEras = Math.round(stepMs / ERA_MS);
    const isRollover = Math.abs(stepMs - stepEras * ERA_MS) <= LONGEST_GAP_MS;
    eras[fix] = eras[fix - 1] + (isRollover ? stepEras : 0);
  }
  const firstStep = eras.findIndex((era) => era !== 0);
  if (firstStep < 0) return utcMs;

  const latestMs = Date.now() + DAY_MS;
  const earliest = eras.reduce((a, b) => Math.min(a, b));
  const chosen = eras.reduce(
    (best, era, fix) => (era > best && utcMs[fix] <= latestMs ? era : best),
    earliest,
  );
  const count = eras.filter((era) => era !== chosen).length;
  context.warnings.push(
    `The date jumps from ${utcDate(utcMs[firstStep - 1])} to ${utcDate(utcMs[firstStep])}, as at a GPS week rollover, so ${count} of the ${utcMs.length} fixes were moved by 1024 weeks to join the rest.`,
  );
  return utcMs.map((ms, fix) => moved(ms, chosen - eras[fix], context));
}

/**
 * A date may be wrong if the same day of a later era has already passed, or if it is far in the
 * future.
 */
function reportSuspectEra(utcMs: number, context: ReadContext): void {
  const isNominal = utcMs >= NOMINAL_START_MS && utcMs < NOMINAL_START_MS + DAY_MS;
  if (isNominal || gpsSecondsAt(utcMs) < 0) return;
  const erasAgo = (Date.now() + DAY_MS - utcMs) / ERA_MS;
  const rollovers = Math.floor(erasAgo);
  // A flight that is planned or simulated may be a few years ahead.
  if ((erasAgo > -0.25 && erasAgo < 1) || Math.abs(rollovers) > MAX_ROLLOVERS) return;
  context.reading.rollovers = 0;
  const otherDay = utcDate(moved(utcMs, rollovers, context));
  const assumed = `The date was taken as written, ${utcDate(utcMs)}, but a receiver that mishandles the GPS week rollover writes that on ${otherDay}.`;
  context.assume('rollovers', assumed, String(rollovers));
}
