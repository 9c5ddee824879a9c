import { gpsSecondsAt, gpsSecondsOfCalendar } from '@shared/time/gpsTime';
import { hasLabel } from './header';

/** In order of preference, by their names in RINEX 3 and 2. */
const CODES = ['C1C', 'C1', 'CA', 'C1W', 'C1P', 'P1', 'C1X', 'C1L', 'C1S', 'C1Y'];
const BEIDOU_BEHIND_GPS_S = 14;

/** Where a GPS record has what is used. */
export interface Columns {
  codes: number[];
  doppler: number | undefined;
  strength: number | undefined;
}

/** Takes the lines of the header, and those that change it later. */
export class ObservationHeader {
  marker = '';
  /** Of GPS. In RINEX 2, every system has them. */
  types: string[] = [];
  columns: Columns = { codes: [], doppler: undefined, strength: undefined };
  private timeSystem = 'GPS';
  private listedSystem = '';

  read(line: string): void {
    if (hasLabel(line, /TYPES OF OBSERV/i)) {
      this.addTypes(line.slice(0, 6).trim() !== '', line.slice(6).split('#')[0]);
    } else if (hasLabel(line, /OBS TYPES/i)) {
      this.listedSystem = line[0].trim() || this.listedSystem;
      if (this.listedSystem === 'G')
        this.addTypes(line.startsWith('G'), line.slice(6).split('SYS')[0]);
    } else if (hasLabel(line, /MARKER NAME/i)) {
      this.marker ||= line.replace(/MARKER NAME.*/i, '').trim();
    } else if (hasLabel(line, /TIME OF FIRST OBS/i)) {
      this.timeSystem = line.slice(48, 51);
    }
  }

  /** Galileo's and QZSS's times keep step with GPS, and GLONASS's is UTC. */
  gpsSecondsOf(calendarS: number): number {
    if (this.timeSystem === 'BDT') return calendarS + BEIDOU_BEHIND_GPS_S;
    return this.timeSystem === 'GLO'
      ? gpsSecondsAt(1000 * (calendarS - gpsSecondsOfCalendar(0)))
      : calendarS;
  }

  private addTypes(isNewList: boolean, names: string): void {
    const types = [...(isNewList ? [] : this.types), ...(names.toUpperCase().match(/\S+/g) ?? [])];
    const placesOf = (wanted: string[]): number[] =>
      wanted.map((type) => types.indexOf(type)).filter((at) => at >= 0);
    const ofKind = (letter: string): number | undefined =>
      placesOf(CODES.map((code) => letter + code.slice(1))).at(0);
    this.types = types;
    this.columns = { codes: placesOf(CODES), doppler: ofKind('D'), strength: ofKind('S') };
  }
}
