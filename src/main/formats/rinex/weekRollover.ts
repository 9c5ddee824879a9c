/** A receiver or a converter that misses a GPS week rollover writes dates that are 1024 weeks out. */
import { InputError } from '@shared/errors';
import { counted } from '@shared/format';
import { LIMITS } from '@shared/limits';
import type { BroadcastRecord, ObservedEpoch } from '../../gnss/observations';
import { ERA_S, gpsSecondsAt, utcMsAt, WEEK_S } from '@shared/time/gpsTime';
import { DAY_MS, utcDate } from '@shared/time/utc';

export interface Dated {
  epochs: ObservedEpoch[];
  records: BroadcastRecord[];
}

/**
 * Where the dates of the epochs and the ephemerides differ by multiples of 1024 weeks, moves them
 * all to the latest of those dates that is not in the future, as a missed rollover makes dates early.
 * If all are equally wrong nothing tells, and the user's `rollovers` are added to the earliest epoch's date.
 */
export function undoWeekRollovers(
  { epochs, records }: Dated,
  nowMs: number,
  rollovers?: number,
): Dated & { notes: string[] } {
  if (epochs.length === 0) return { epochs, records, notes: [] };
  const epochTimesGpsS = epochs.map(({ gpsS }) => gpsS);
  const recordTimesGpsS = records.map(({ clock }) => clock.referenceGpsS);
  const rightGpsS =
    rollovers === undefined
      ? rightDateOf([...epochTimesGpsS, ...recordTimesGpsS], nowMs)
      : givenDateOf(epochTimesGpsS, rollovers, nowMs);
  const shiftS = (gpsS: number): number => ERA_S * (rolloversBetween(gpsS, rightGpsS) ?? 0);
  return {
    epochs: epochs.map((epoch) => ({ ...epoch, gpsS: epoch.gpsS + shiftS(epoch.gpsS) })),
    records: records.map((record) => movedRecord(record, shiftS(record.clock.referenceGpsS))),
    notes: [
      ...notesOn('epoch', epochTimesGpsS, shiftS),
      ...notesOn('navigation record', recordTimesGpsS, shiftS),
    ],
  };
}

/** Undefined unless so many times 1024 weeks bring the two within the span of one run. */
function rolloversBetween(fromGpsS: number, toGpsS: number): number | undefined {
  const rollovers = Math.round((toGpsS - fromGpsS) / ERA_S);
  const restS = toGpsS - fromGpsS - rollovers * ERA_S;
  return Math.abs(restS) <= LIMITS.observedS ? rollovers : undefined;
}

/** The first of the times, in the era that is taken for the right one. */
function rightDateOf(timesGpsS: number[], nowMs: number): number {
  const [firstGpsS] = timesGpsS;
  const rollovers = new Set(timesGpsS.map((gpsS) => rolloversBetween(firstGpsS, gpsS) ?? 0));
  const datesGpsS = Array.from(rollovers, (each) => firstGpsS + each * ERA_S);
  const pastGpsS = datesGpsS.filter((gpsS) => !isInFuture(gpsS, nowMs));
  return pastGpsS.length > 0 ? Math.max(...pastGpsS) : Math.min(...datesGpsS);
}

function givenDateOf(timesGpsS: number[], rollovers: number, nowMs: number): number {
  const gpsS = timesGpsS.reduce((a, b) => Math.min(a, b)) + rollovers * ERA_S;
  if (gpsS >= 0 && !isInFuture(gpsS, nowMs)) return gpsS;
  const when = gpsS < 0 ? 'before GPS began' : 'in the future';
  throw new InputError(
    `--rollovers ${rollovers} puts the observations on ${dayOf(gpsS)}, which is ${when}`,
  );
}

/** A day is allowed for a computer's clock that is wrong. */
function isInFuture(gpsS: number, nowMs: number): boolean {
  return gpsS > gpsSecondsAt(nowMs + DAY_MS);
}

function dayOf(gpsS: number): string {
  return utcDate(utcMsAt(gpsS));
}

function movedRecord(record: BroadcastRecord, shiftS: number): BroadcastRecord {
  const { ephemeris, clock } = record;
  return {
    ...record,
    ephemeris: { ...ephemeris, week: ephemeris.week + shiftS / WEEK_S },
    clock: { ...clock, referenceGpsS: clock.referenceGpsS + shiftS },
  };
}

function notesOn(noun: string, timesGpsS: number[], shiftS: (gpsS: number) => number): string[] {
  const moved = timesGpsS.filter((gpsS) => shiftS(gpsS) !== 0);
  return Array.from(Map.groupBy(moved, shiftS), ([byS, group]) => {
    const [firstGpsS] = group;
    const error = `${Math.abs(byS) / WEEK_S} weeks ${byS > 0 ? 'early' : 'late'}`;
    return (
      `Moved ${counted(group.length, noun)} from ${dayOf(firstGpsS)} to ${dayOf(firstGpsS + byS)}: ` +
      `the date was ${error}, as by a receiver that mistook a GPS week rollover.`
    );
  });
}
