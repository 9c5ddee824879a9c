/**
 * Joins the observation files of one receiver into one series of epochs, and mends GPS week
 * rollovers.
 */
import { InputError } from '@shared/errors';
import { counted, listed } from '@shared/format';
import { LIMITS } from '@shared/limits';
import { ERA_S, gpsSecondsAt, utcMsAt, WEEK_S } from '@shared/time/gpsTime';
import { DAY_MS, utcDate } from '@shared/time/utc';
import type { BroadcastRecord, ObservedEpoch } from '../../gnss/observations';
import { antennaNotes } from './observationHeader';
import { disagree, type ObservationFile } from './observations';

/** Epochs that are nearer than this are the same epoch, as happens where two files overlap. */
const DUPLICATE_EPOCH_S = 0.002;

const SYSTEMS = new Map(
  Object.entries({ R: 'GLONASS', E: 'Galileo', C: 'BeiDou', J: 'QZSS', I: 'NavIC', S: 'SBAS' }),
);

export interface JoinedObservations {
  /** They are in order of time, and no two have the same time. */
  epochs: ObservedEpoch[];
  /** The navigation records that were given, moved into the same 1024 weeks as the epochs. */
  records: BroadcastRecord[];
  /** These are about the files together. Each file has its own warnings too. */
  notes: string[];
}

interface FiledEpoch {
  epoch: ObservedEpoch;
  file: ObservationFile;
}

/**
 * The dates of the navigation `records` help to detect a GPS week rollover, unless `rollovers`
 * gives it.
 */
export function joinObservations(
  files: ObservationFile[],
  records: BroadcastRecord[] = [],
  rollovers?: number,
): JoinedObservations {
  checkMarkers(files);
  const fileOf = files.flatMap((file) => file.epochs.map(() => file));
  const dated = undoWeekRollovers(
    { epochs: files.flatMap(({ epochs }) => epochs), records },
    Date.now(),
    rollovers,
  );
  const all = dated.epochs.map((epoch, i): FiledEpoch => ({ epoch, file: fileOf[i] }));
  all.sort((a, b) => a.epoch.gpsS - b.epoch.gpsS);
  const kept: FiledEpoch[] = [];
  for (const next of all) {
    const last = kept.at(-1);
    if (!last || next.epoch.gpsS - last.epoch.gpsS > DUPLICATE_EPOCH_S) {
      kept.push(next);
    } else if (next.file !== last.file && disagree(last.epoch, next.epoch)) {
      // Many receivers name no marker, but no two measure the same pseudoranges.
      throw differentReceivers(last.file, next.file);
    } else if (next.epoch.satellites.length > last.epoch.satellites.length) {
      kept[kept.length - 1] = next;
    }
  }

  const notes = [
    ...dated.notes,
    ...antennaNotes(files.flatMap(({ antennaOffsets }) => antennaOffsets)),
    ...otherSystemsNotes(files),
  ];
  const repeats = all.length - kept.length;
  if (repeats > 0) notes.push(`Passed over ${counted(repeats, 'epoch')} whose time comes twice.`);
  return { epochs: kept.map(({ epoch }) => epoch), records: dated.records, notes };
}

/** A station's name has four letters in older files, and nine in newer ones. */
function checkMarkers(files: ObservationFile[]): void {
  const stationOf = ({ marker }: ObservationFile): string =>
    marker.toUpperCase().replace(/^(\w{4})\d\d[A-Z]{3}$/, '$1');
  const named = files.filter(({ marker }) => marker !== '');
  const other = named.find((file) => stationOf(file) !== stationOf(named[0]));
  if (other) throw differentReceivers(named[0], other);
}

function differentReceivers(first: ObservationFile, second: ObservationFile): InputError {
  return new InputError(
    `${first.name} and ${second.name} are of different receivers; solve one at a time`,
  );
}

function otherSystemsNotes(files: ObservationFile[]): string[] {
  const totals = new Map<string, number>();
  for (const [letter, count] of files.flatMap(({ otherRecords }) => [...otherRecords])) {
    const system = SYSTEMS.get(letter.toUpperCase()) ?? 'an unknown system';
    totals.set(system, (totals.get(system) ?? 0) + count);
  }
  if (totals.size === 0) return [];
  const counts = [...totals].map(([system, count]) => `${count} of ${system}`);
  return [`Only GPS is used. Records passed over: ${listed(counts, 'and')}.`];
}

interface Dated {
  epochs: ObservedEpoch[];
  records: BroadcastRecord[];
}

/**
 * A receiver or converter that misses a GPS week rollover writes dates that are 1024 weeks early. Where
 * the dates of epochs and ephemerides differ by multiples of 1024 weeks, this moves them all to the
 * latest of those dates that is not in the future. If all are equally wrong, the files cannot show it,
 * and the user's `rollovers` are added to the date of the earliest epoch.
 */
function undoWeekRollovers(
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
      ...rolloverNotes('epoch', epochTimesGpsS, shiftS),
      ...rolloverNotes('navigation record', recordTimesGpsS, shiftS),
    ],
  };
}

/**
 * Counts the rollovers that bring two times within the span of one run. It is undefined if no count
 * does.
 */
function rolloversBetween(fromGpsS: number, toGpsS: number): number | undefined {
  const rollovers = Math.round((toGpsS - fromGpsS) / ERA_S);
  const restS = toGpsS - fromGpsS - rollovers * ERA_S;
  return Math.abs(restS) <= LIMITS.observedS ? rollovers : undefined;
}

/** Gives the first of the times, moved into the period of 1024 weeks that is taken to be right. */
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

function rolloverNotes(
  noun: string,
  timesGpsS: number[],
  shiftS: (gpsS: number) => number,
): string[] {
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
