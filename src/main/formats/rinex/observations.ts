/**
 * Reads the GPS L1 pseudorange, Doppler and C/N₀ of a RINEX 2, 3 or 4 observation file, plain or
 * compact. observationHeader.ts finds their columns, and observationRecords.ts or hatanaka.ts reads
 * their values. This file collects the epochs, and skips damage with a warning.
 */
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import { baseName, tidyName } from '@shared/text';
import type { ObservedEpoch, RawObservation } from '../../gnss/observations';
import { Skips } from '../text/lines';
import { HatanakaLayout, isHatanaka } from './hatanaka';
import { ObservationHeader } from './observationHeader';
import {
  CYCLE_SLIPS_FLAG,
  LAST_EPOCH_FLAG,
  readEpochLine,
  rinex2Layout,
  rinex3Layout,
  EpochBuilder,
  type BodyLayout,
  type EpochLine,
} from './observationRecords';
import { readGpsS, isComment, kindOfRinex, takeHeader, Cursor } from './rinexFile';

export interface ObservationFile {
  name: string;
  format: string;
  marker: string;
  /** Each non-zero antenna offset that the header or an event gives, in words. */
  antennaOffsets: string[];
  /** They are in the file's order, which need not be the order of time. */
  epochs: ObservedEpoch[];
  /** The number of records of each constellation other than GPS, keyed by its letter. */
  otherRecords: Map<string, number>;
  warnings: string[];
}

export function readObservations(text: string, fileName: string): ObservationFile {
  return new ObservationReader(text, fileName).read();
}

class ObservationReader {
  private readonly header = new ObservationHeader();
  private readonly skips = new Skips();
  private readonly epochs: ObservedEpoch[] = [];
  private readonly epochAt = new Map<number, ObservedEpoch>();
  private readonly epochLines: number[] = [];
  private readonly version: number;
  private readonly cursor: Cursor;
  private readonly builder: EpochBuilder;
  private readonly body: BodyLayout;

  constructor(
    text: string,
    private readonly fileName: string,
  ) {
    const { types } = this.header;
    const { version } = kindOfRinex(text, fileName);
    const cursor = new Cursor(text);
    this.version = version;
    this.cursor = cursor;
    this.builder = new EpochBuilder(cursor, types, this.skips);
    if (isHatanaka(text)) this.body = new HatanakaLayout(cursor, types, version);
    else this.body = version === 2 ? rinex2Layout(cursor, types) : rinex3Layout(cursor);
  }

  read(): ObservationFile {
    const { cursor, header, fileName } = this;
    const headerLines = takeHeader(cursor, fileName, (line) => this.isEpochLine(line));
    for (const line of headerLines) header.read(line);
    while (!cursor.isDone) this.takeNext();

    const epochs = this.withoutMisdated();
    const warnings = this.skips.warnings;
    if (header.types.signals.length === 0) {
      warnings.unshift('Its header lists no GPS L1 pseudorange.');
    }
    if (cursor.isCutOff) warnings.push('Its last line has no end, so it may be cut off.');
    if (dropCn0InOtherUnits(epochs)) {
      warnings.push('Its signal strengths are not in dB-Hz, and were left out.');
    }
    return {
      name: baseName(fileName),
      format: `RINEX ${this.version}${this.body instanceof HatanakaLayout ? ' (Hatanaka)' : ''}`,
      marker: tidyName(header.marker),
      antennaOffsets: header.antennaOffsets,
      epochs,
      otherRecords: this.builder.otherRecords,
      warnings,
    };
  }

  private withoutMisdated(): ObservedEpoch[] {
    return this.epochs.filter((_, index) => {
      if (!isMisdated(this.epochs, index)) return true;
      this.skips.add('a time far from those around it', this.epochLines[index]);
      return false;
    });
  }

  /** Compact RINEX 2 starts an epoch line with "&" in place of a space. */
  private isEpochLine(line: string): boolean {
    return !isComment(line) && readEpochLine(line.replace(/^&/, ' '), this.version) !== undefined;
  }

  private takeNext(): void {
    const line = this.body.takeEpochLine();
    const epoch = isComment(line) ? undefined : readEpochLine(line, this.version);
    if (!epoch) this.takeUnexpectedLine(line);
    else if (epoch.flag <= LAST_EPOCH_FLAG) this.takeEpoch(epoch);
    else if (epoch.flag === CYCLE_SLIPS_FLAG) this.body.skipCycleSlips(epoch);
    else this.takeEvent(epoch);
  }

  /** The line may be a header line that no event announced, so the header reads it too. */
  private takeUnexpectedLine(line: string): void {
    if (line.trim() === '' || isComment(line)) return;
    this.header.read(line);
    this.skips.add(this.body.unexpectedLineCause, this.cursor.line);
  }

  /** An event that announces too many lines does not swallow the next epoch. */
  private takeEvent({ count }: EpochLine): void {
    for (let i = 0; i < count && !this.isEpochLine(this.cursor.peek()); i++) {
      this.header.read(this.cursor.take());
    }
  }

  private takeEpoch(epoch: EpochLine): void {
    const { header, builder, skips, fileName } = this;
    const { line } = this.cursor;
    if (header.types.missing > 0) {
      throw new InputError(
        `${fileName} announces ${header.types.count} types of observation before line ${line}, but names ${header.types.count - header.types.missing}; mend that list`,
      );
    }
    if (this.body.takeRecords(epoch, builder) < epoch.count) {
      skips.add('fewer satellites than their epoch announces', line);
    }
    const satellites = builder.takeSatellites();
    const gpsS = readGpsS(epoch.dateText, header.timeSystem);
    if (Number.isNaN(gpsS)) {
      skips.add('no valid time', line);
      return;
    }
    this.keep({ gpsS, satellites }, line);
  }

  /** Converters of RTCM may split an epoch over several records, one for each message. */
  private keep(epoch: ObservedEpoch, line: number): void {
    const earlier = this.epochAt.get(epoch.gpsS);
    const whole = earlier && joinParts(earlier, epoch);
    if (whole) {
      earlier.satellites = whole;
      return;
    }
    this.epochAt.set(epoch.gpsS, epoch);
    this.epochLines.push(line);
    if (this.epochs.push(epoch) > LIMITS.epochs) {
      throw new InputError(
        `${this.fileName} has more than the limit of ${LIMITS.epochs} epochs; split it or thin it`,
      );
    }
  }
}

/** Two conversions of one log agree within this, even if they took different codes. */
const SAME_PSEUDORANGE_M = 5;

/** Whether two epochs of the same time must come from different receivers. */
export function disagree(first: ObservedEpoch, second: ObservedEpoch): boolean {
  return first.satellites.some(({ id, pseudorangeM }) =>
    second.satellites.some(
      (each) => each.id === id && Math.abs(each.pseudorangeM - pseudorangeM) > SAME_PSEUDORANGE_M,
    ),
  );
}

/**
 * Joins two parts of one epoch. The result is undefined if the second repeats the first or
 * contradicts it.
 */
function joinParts(first: ObservedEpoch, second: ObservedEpoch): RawObservation[] | undefined {
  const known = new Set(first.satellites.map(({ id }) => id));
  const added = second.satellites.filter(({ id }) => !known.has(id));
  // A part that has only other constellations is empty here, and is no repeat.
  const isRepeat = added.length === 0 && second.satellites.length > 0;
  return isRepeat || disagree(first, second) ? undefined : [...first.satellites, ...added];
}

const NEAR_S = 600;
/** The first and last epochs have a neighbour on one side only, and may lie beyond a real gap. */
const FAR_FROM_END_S = 86_400;

/**
 * An epoch's date is damaged if it is far from its neighbours in the file, while they are near each
 * other.
 */
function isMisdated(epochs: ObservedEpoch[], index: number): boolean {
  const last = epochs.length - 1;
  if (last < 2) return false;
  const apartS = (a: number, b: number): number => Math.abs(epochs[a].gpsS - epochs[b].gpsS);
  if (index === 0) return apartS(0, 1) > FAR_FROM_END_S && apartS(1, 2) < NEAR_S;
  if (index === last) {
    return apartS(last, last - 1) > FAR_FROM_END_S && apartS(last - 1, last - 2) < NEAR_S;
  }
  return apartS(index - 1, index + 1) < NEAR_S && apartS(index, index - 1) > 2 * NEAR_S;
}

/** Most signals that any receiver tracks have a C/N₀ between these. */
const WEAK_DBHZ = 15;
const STRONG_DBHZ = 65;

/**
 * RINEX 2 lets a receiver give signal strengths in a unit of its own, and those are no C/N₀. If most
 * values are not plausible in dB-Hz, this sets all to NaN and returns true.
 */
function dropCn0InOtherUnits(epochs: ObservedEpoch[]): boolean {
  let usual = 0;
  let unusual = 0;
  for (const { satellites } of epochs) {
    for (const { cn0DbHz } of satellites) {
      if (cn0DbHz < WEAK_DBHZ || cn0DbHz > STRONG_DBHZ) unusual++;
      else if (!Number.isNaN(cn0DbHz)) usual++;
    }
  }
  if (unusual <= usual) return false;
  for (const { satellites } of epochs) for (const each of satellites) each.cn0DbHz = NaN;
  return true;
}
