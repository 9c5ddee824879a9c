/** The GPS L1 code, Doppler and strength of a RINEX 2, 3 or 4 observation file, plain or compact. */
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import type { ObservedEpoch } from '../../gnss/observations';
import { baseName, tidyName } from '@shared/text';
import { Skips } from '../text/lines';
import type { Body } from './body';
import { readGpsS } from './calendar';
import { CompactBody, isCompact } from './compactBody';
import { Cursor } from './cursor';
import { CYCLE_SLIPS_FLAG, LAST_EPOCH_FLAG, readEpochLine, type EpochLine } from './epochs';
import { Gatherer } from './gatherer';
import { isComment, kindOfRinex, takeHeader } from './header';
import { ObservationHeader } from './observationHeader';
import { rinex2Body, rinex3Body } from './plainBody';
import { joinParts } from './sameEpoch';
import { isStray } from './strayTimes';
import { dropForeignStrengths } from './strengths';

export interface ObservationFile {
  name: string;
  format: string;
  marker: string;
  /** In words, for each that the header and its events give, but for those of zero. */
  antennaOffsets: string[];
  /** In the file's order. */
  epochs: ObservedEpoch[];
  /** How many there were of each system but GPS, by its letter. */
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
  private readonly gatherer: Gatherer;
  private readonly body: Body;

  constructor(
    text: string,
    private readonly fileName: string,
  ) {
    const { types } = this.header;
    const { version } = kindOfRinex(text, fileName);
    const cursor = new Cursor(text);
    this.version = version;
    this.cursor = cursor;
    this.gatherer = new Gatherer(cursor, types, this.skips);
    if (isCompact(text)) this.body = new CompactBody(cursor, types, version);
    else this.body = version === 2 ? rinex2Body(cursor, types) : rinex3Body(cursor);
  }

  read(): ObservationFile {
    const { cursor, header, fileName } = this;
    const headerLines = takeHeader(cursor, fileName, (line) => this.isEpochLine(line));
    for (const line of headerLines) header.read(line);
    while (!cursor.isDone) this.takeNext();

    const epochs = this.withoutStrays();
    const warnings = this.skips.warnings;
    if (header.types.signals.length === 0) warnings.unshift('Its header lists no L1 code of GPS.');
    if (cursor.isCutOff) warnings.push('Its last line has no end, so it may be cut off.');
    if (dropForeignStrengths(epochs)) {
      warnings.push('Its signal strengths are not in dB-Hz, and were left out.');
    }
    return {
      name: baseName(fileName),
      format: `RINEX ${this.version}${this.body instanceof CompactBody ? ' (Hatanaka)' : ''}`,
      marker: tidyName(header.marker),
      antennaOffsets: header.antennaOffsets,
      epochs,
      otherRecords: this.gatherer.otherRecords,
      warnings,
    };
  }

  private withoutStrays(): ObservedEpoch[] {
    return this.epochs.filter((_, index) => {
      if (!isStray(this.epochs, index)) return true;
      this.skips.add('a time far from those around it', this.epochLines[index]);
      return false;
    });
  }

  /** Compact RINEX 2 starts one with "&". */
  private isEpochLine(line: string): boolean {
    return !isComment(line) && readEpochLine(line.replace(/^&/, ' '), this.version) !== undefined;
  }

  private takeNext(): void {
    const line = this.body.takeEpochLine();
    const epoch = isComment(line) ? undefined : readEpochLine(line, this.version);
    if (!epoch) this.takeStray(line);
    else if (epoch.flag <= LAST_EPOCH_FLAG) this.takeEpoch(epoch);
    else if (epoch.flag === CYCLE_SLIPS_FLAG) this.body.skipCycleSlips(epoch);
    else this.takeEvent(epoch);
  }

  /** It may be a line of a header that no event announced. */
  private takeStray(line: string): void {
    if (line.trim() === '' || isComment(line)) return;
    this.header.read(line);
    this.skips.add(this.body.strayCause, this.cursor.line);
  }

  /** An event that announces too many lines does not swallow the next epoch. */
  private takeEvent({ count }: EpochLine): void {
    for (let i = 0; i < count && !this.isEpochLine(this.cursor.peek()); i++) {
      this.header.read(this.cursor.take());
    }
  }

  private takeEpoch(epoch: EpochLine): void {
    const { header, gatherer, skips, fileName } = this;
    const { line } = this.cursor;
    if (header.types.missing > 0) {
      throw new InputError(
        `${fileName} announces ${header.types.count} types of observation before line ${line}, but names ${header.types.count - header.types.missing}; mend that list`,
      );
    }
    if (this.body.takeRecords(epoch, gatherer) < epoch.count) {
      skips.add('fewer satellites than their epoch announces', line);
    }
    const satellites = gatherer.takeSatellites();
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
