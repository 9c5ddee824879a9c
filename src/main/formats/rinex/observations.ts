/** The GPS L1 code, Doppler and strength of a RINEX 2, 3 or 4 observation file, plain or compact. */
import { InputError } from '@shared/errors';
import { listed } from '@shared/format';
import { LIMITS } from '@shared/limits';
import type { Observed, ObservedEpoch } from '@shared/observations';
import { tidyName } from '@shared/text';
import { Skips } from '../text/lines';
import { compactBody, isCompact } from './compactBody';
import { Cursor } from './cursor';
import {
  CYCLE_SLIPS_FLAG,
  LAST_EPOCH_FLAG,
  observedOf,
  readEpochLine,
  systemOf,
  type SatelliteRecord,
} from './epochs';
import { isEndOfHeader, kindOfRinex, readCalendarS, unendedHeader } from './header';
import { ObservationHeader } from './observationHeader';
import { rinex2Body, rinex3Body, type Body } from './plainBody';

const SYSTEMS = new Map(
  Object.entries({ R: 'GLONASS', E: 'Galileo', C: 'BeiDou', J: 'QZSS', I: 'NavIC', S: 'SBAS' }),
);

export interface ObservationFile {
  format: string;
  marker: string;
  /** In the file's order. */
  epochs: ObservedEpoch[];
  warnings: string[];
}

export function readObservations(text: string, fileName: string): ObservationFile {
  const { version } = kindOfRinex(text, fileName);
  const cursor = new Cursor(text);
  const header = new ObservationHeader();
  for (let line = cursor.take(); !isEndOfHeader(line); line = cursor.take()) {
    if (cursor.isDone) throw unendedHeader(fileName);
    header.read(line);
  }
  const plainBody = version === 2 ? rinex2Body(cursor, header) : rinex3Body(cursor);
  const body: Body = isCompact(text) ? compactBody(cursor, header, version) : plainBody;
  const skips = new Skips();
  const others = new Map<string, number>();
  const epochs: ObservedEpoch[] = [];

  while (!cursor.isDone) {
    const line = body.takeEpochLine();
    const lineNumber = cursor.line;
    const epoch = readEpochLine(line, version);
    if (!epoch) {
      if (line.trim() !== '') skips.add('no epoch to belong to', lineNumber);
    } else if (epoch.flag > LAST_EPOCH_FLAG) {
      // Compact RINEX leaves these lines as they are.
      const isSlips = epoch.flag === CYCLE_SLIPS_FLAG;
      if (isSlips && body === plainBody) body.takeRecords(line, epoch);
      else for (let i = 0; i < epoch.count; i++) header.read(cursor.take());
    } else {
      const records = body.takeRecords(line, epoch);
      if (records.length < epoch.count)
        skips.add('fewer satellites than their epoch announces', lineNumber);
      const gpsS = header.gpsSecondsOf(readCalendarS(epoch.dateText));
      if (gpsS > 0) epochs.push({ gpsS, satellites: gpsOf(records, header, others) });
      else skips.add('no valid time', lineNumber);
    }
    if (epochs.length > LIMITS.epochs) {
      throw new InputError(
        `${fileName} has more than the limit of ${LIMITS.epochs} epochs; split it or thin it`,
      );
    }
  }

  const lacksCode =
    header.columns.codes.length === 0 ? ['Its header lists no L1 code of GPS.'] : [];
  const counts = [...others].map(
    ([system, count]) => `${count} of ${SYSTEMS.get(system) ?? 'an unknown system'}`,
  );
  const otherSystems =
    counts.length > 0 ? [`Only GPS is used. Records passed over: ${listed(counts, 'and')}.`] : [];
  return {
    format: `RINEX ${version}${body === plainBody ? '' : ' (Hatanaka)'}`,
    marker: tidyName(header.marker),
    epochs,
    warnings: [...lacksCode, ...otherSystems, ...skips.warnings],
  };
}

/** Counts the records of each other system in `others`. */
function gpsOf(
  records: SatelliteRecord[],
  { columns }: ObservationHeader,
  others: Map<string, number>,
): Observed[] {
  const satellites: Observed[] = [];
  for (const record of records) {
    const system = systemOf(record[0]);
    if (system !== 'G') others.set(system, (others.get(system) ?? 0) + 1);
    const observed = system === 'G' && observedOf(record, columns);
    if (observed && !satellites.some(({ id }) => id === observed.id)) satellites.push(observed);
  }
  return satellites;
}
