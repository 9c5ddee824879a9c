import { readAntennaOffset } from './antenna';
import { isComment } from './header';
import { ObservationTypes } from './observationTypes';

/** Takes the lines of the header, and those that change it later. */
export class ObservationHeader {
  marker = '';
  timeSystem = 'GPS';
  readonly antennaOffsets: string[] = [];
  readonly types = new ObservationTypes();

  /** Labels are found by their words: accented letters and careless writers move them from column 61. */
  read(line: string): void {
    if (isComment(line)) return;
    const upper = line.slice(0, 100).toUpperCase();
    if (upper.includes('MARKER NAME')) {
      this.marker ||= line.replace(/MARKER NAME.*/i, '').trim();
    } else if (upper.includes('TIME OF FIRST')) {
      this.timeSystem = /GLO|UTC|BDT/.exec(upper.replace('BDS', 'BDT'))?.[0] ?? 'GPS';
    } else if (upper.includes('ANTENNA:')) {
      const offset = readAntennaOffset(upper);
      if (offset) this.antennaOffsets.push(offset);
    } else if (upper.includes('SCALE FACTOR')) {
      this.types.readScale(upper);
    } else {
      this.types.readList(upper);
    }
  }
}
