import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import { tidyName } from '@shared/text';
import type { Reading, RecordedTrack } from '@shared/tracks/trackFile';
import {
  TRACK_FLAGS,
  type Datum,
  type Assumption,
  type TrackOptions,
} from '@shared/tracks/trackOptions';
import { Skips } from '../text/lines';
import { SERIAL_START_MS } from '../workbook';

/** Altitudes are in the file's unit, and NaN where there is none. So are the times of a route. */
export interface RawFix {
  utcMs: number;
  latDeg: number;
  lonDeg: number;
  altitude: number;
  /** Sea level above the ellipsoid, where the file gives it. */
  geoidSeparationM?: number;
  isAboveGround?: boolean;
  /** Of the file, where that is known. */
  line?: number;
}

/** Loggers write 0°, 0° while they have no fix. It is believed only with other fixes this near. */
const NULL_ISLAND_DEG = 2;

/** What every reader of tracks has: the user's options, and a place for what it finds. */
export class ReadContext {
  readonly reading: Reading = { altitudeField: null, altitudeUnit: 'm' };
  readonly doubts: Assumption[] = [];
  readonly warnings: string[] = [];
  readonly skips = new Skips();
  /** The file's times are GPS time, or were made from it by the leap seconds of their date. */
  isFromGpsTime = false;
  /** What a spreadsheet's day counts start from. */
  serialStartMs = SERIAL_START_MS[1900];
  private fixCount = 0;

  constructor(
    readonly fileName: string,
    readonly options: TrackOptions,
  ) {}

  /** Whether the user has given the option, or has been told of the guess. */
  hasSettled(option: keyof TrackOptions): boolean {
    return this.options[option] !== undefined || this.doubts.some((each) => each.option === option);
  }

  assume(option: keyof TrackOptions, guess: string, example: string): void {
    if (this.hasSettled(option)) return;
    this.doubts.push({
      option,
      message: `${guess} If that is wrong, give ${TRACK_FLAGS[option]} ${example}.`,
    });
  }

  /** Every fix goes through here as it is read, so that too many are refused at once. */
  counted<Fix extends RawFix>(fix: Fix): Fix {
    this.checkFixCount(++this.fixCount);
    return fix;
  }

  checkFixCount(count: number): void {
    if (count <= LIMITS.trackFixes) return;
    throw new InputError(
      `${this.fileName} has more than the limit of ${LIMITS.trackFixes} fixes; split it or thin it`,
    );
  }

  /** A track if its fixes have times, a route if they have not, and nothing if it is empty. */
  trackOf(name: string, all: RawFix[], datum: Datum): RecordedTrack[] {
    const placed = this.withoutNullIsland(this.having(all, 'no valid position', hasPlace));
    const timed = placed.filter(hasTime);
    // Planners give every point of a route the time at which it was saved.
    const isRoute = placed.length > 1 && timed.every(({ utcMs }) => utcMs === timed[0].utcMs);
    if (isRoute && timed.length > 1) {
      this.warnings.push('Every point has the same time, so the points were taken as a route.');
    }
    const fixes =
      isRoute || timed.length === 0 ? placed : this.having(placed, 'no valid time', hasTime);
    if (fixes.length === 0) return [];

    const column = (read: (fix: RawFix) => number): Float64Array =>
      Float64Array.from(fixes.map(read));
    const columns = {
      utcMs: column((fix) => (isRoute ? NaN : fix.utcMs)),
      latDeg: column((fix) => fix.latDeg),
      lonDeg: column(({ lonDeg }) =>
        Math.abs(lonDeg) > 180 ? lonDeg - 360 * Math.sign(lonDeg) : lonDeg,
      ),
      altitudeM: column((fix) => fix.altitude),
      geoidSeparationM: column((fix) => fix.geoidSeparationM ?? NaN),
    };
    const track: RecordedTrack = { name: tidyName(name), fixes: columns, datum };
    if (fixes.every((fix) => fix.isAboveGround)) return [{ ...track, datum: 'ground' }];
    if (!fixes.some((fix) => fix.isAboveGround)) return [track];
    return [
      { ...track, isAboveGround: Uint8Array.from(fixes, (fix) => Number(fix.isAboveGround ?? 0)) },
    ];
  }

  private having(fixes: RawFix[], lack: string, has: (fix: RawFix) => boolean): RawFix[] {
    for (const fix of fixes) if (!has(fix)) this.skips.add(lack, fix.line);
    return fixes.filter(has);
  }

  private withoutNullIsland(fixes: RawFix[]): RawFix[] {
    const isElsewhere = ({ latDeg, lonDeg }: RawFix): boolean => latDeg !== 0 || lonDeg !== 0;
    const isNear = (fix: RawFix): boolean =>
      isElsewhere(fix) && Math.hypot(fix.latDeg, fix.lonDeg) < NULL_ISLAND_DEG;
    if (fixes.every(isElsewhere) || fixes.some(isNear) || !fixes.some(hasTime)) return fixes;
    return this.having(fixes, 'a position of 0°, 0°', isElsewhere);
  }
}

function hasPlace({ latDeg, lonDeg }: RawFix): boolean {
  return Math.abs(latDeg) <= 90 && Math.abs(lonDeg) <= 360;
}

function hasTime({ utcMs }: RawFix): boolean {
  return !Number.isNaN(utcMs);
}

export interface ReadTracks {
  format: string;
  tracks: RecordedTrack[];
}

export interface Line {
  name: string;
  fixes: RawFix[];
}

/** Joins each line that starts where the one before it ends, as do the pieces of a coloured path. */
export function chainLines(lines: Line[]): Line[] {
  const chains: Line[] = [];
  for (const { name, fixes } of lines) {
    const chain = chains.at(-1);
    const end = chain?.fixes.at(-1);
    if (chain && end?.latDeg === fixes[0].latDeg && end.lonDeg === fixes[0].lonDeg) {
      for (const fix of fixes.slice(1)) chain.fixes.push(fix);
    } else {
      chains.push({ name, fixes: [...fixes] });
    }
  }
  return chains;
}
