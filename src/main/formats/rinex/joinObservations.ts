/** Several observation files of one receiver, as one. */
import { InputError } from '@shared/errors';
import { counted, listed } from '@shared/format';
import type { BroadcastRecord, ObservedEpoch } from '../../gnss/observations';
import { antennaNotes } from './antenna';
import type { ObservationFile } from './observations';
import { disagree } from './sameEpoch';
import { undoWeekRollovers } from './weekRollover';

/** Epochs nearer than this are one, as where two files overlap. */
const SAME_EPOCH_S = 0.002;

const SYSTEMS = new Map(
  Object.entries({ R: 'GLONASS', E: 'Galileo', C: 'BeiDou', J: 'QZSS', I: 'NavIC', S: 'SBAS' }),
);

export interface JoinedObservations {
  /** In order of time, no two at one time. */
  epochs: ObservedEpoch[];
  /** Those that were given, in the same 1024 weeks as the epochs. */
  records: BroadcastRecord[];
  /** About all of the files. Each has its own warnings too. */
  notes: string[];
}

interface FiledEpoch {
  epoch: ObservedEpoch;
  file: ObservationFile;
}

/** `records` are the navigation data's, whose dates help to tell a GPS week rollover, unless `rollovers` does. */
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
    if (!last || next.epoch.gpsS - last.epoch.gpsS > SAME_EPOCH_S) {
      kept.push(next);
    } else if (next.file !== last.file && disagree(last.epoch, next.epoch)) {
      // Many receivers name no marker, but no two measure the same ranges.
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
