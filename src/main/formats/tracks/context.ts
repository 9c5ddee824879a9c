/** What the readers of all track formats share: the user's options, and what is found on the way. */
import { InputError } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import { FixStatus } from '@shared/run/solution';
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
import type { FixDetails } from './fixDetails';

/** A fix as it is written. Its altitude is in the file's unit, and a value that it lacks is NaN. */
export interface RawFix {
  utcMs: number;
  latDeg: number;
  lonDeg: number;
  altitude: number;
  /** The height of sea level above the ellipsoid, if the file gives it. */
  geoidSeparationM?: number;
  isAboveGround?: boolean;
  /** The number of its line in the file, if that is known. */
  line?: number;
  details?: FixDetails;
}

/**
 * A track that is read as a solution has the details of each fix. It also keeps the epochs that have
 * no fix, and their positions are NaN.
 */
export interface DetailedTrack extends RecordedTrack {
  details?: FixDetails[];
}

/**
 * Loggers write 0°, 0° while they have no fix, so it counts as a position only with other fixes
 * this near.
 */
const NULL_ISLAND_DEG = 2;

export class ReadContext {
  readonly reading: Reading = { altitudeField: null, altitudeUnit: 'm' };
  readonly assumptions: Assumption[] = [];
  readonly warnings: string[] = [];
  readonly skips = new Skips();
  /** The file's times are GPS time, or were made from it by the leap seconds of their date. */
  isFromGpsTime = false;
  /** The file's times are only counts from a start, and were put after the nominal midnight. */
  hasElapsedTimes = false;
  /** A spreadsheet's counts of days start from this time. */
  serialStartMs = SERIAL_START_MS[1900];
  private fixCount = 0;

  constructor(
    readonly fileName: string,
    readonly options: TrackOptions,
    /** If the file is read as a solution, this is the GPS time of the middle of its run. */
    readonly runGpsS?: number,
  ) {}

  /** The tracks of a solution have their details, and keep the epochs that have no fix. */
  get isSolution(): boolean {
    return this.runGpsS !== undefined;
  }

  /** Whether the user has given the option, or has been told what was assumed for it. */
  hasSettled(option: keyof TrackOptions): boolean {
    return (
      this.options[option] !== undefined || this.assumptions.some((each) => each.option === option)
    );
  }

  assume(option: keyof TrackOptions, assumed: string, example: string): void {
    if (this.hasSettled(option)) return;
    this.assumptions.push({
      option,
      message: `${assumed} If that is wrong, give ${TRACK_FLAGS[option]} ${example}.`,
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

  /**
   * Gives a track if the fixes have times, a route if they have none, and nothing if none is valid.
   */
  trackOf(name: string, written: RawFix[], datum: Datum): DetailedTrack[] {
    const positioned = this.isSolution
      ? this.withEpochsWithoutFix(written)
      : this.withoutNullIsland(this.having(written, 'no valid position', hasPosition));
    const timed = positioned.filter(hasTime);
    // Planners give every point of a route the time at which it was saved.
    const isRoute = positioned.length > 1 && timed.every(({ utcMs }) => utcMs === timed[0].utcMs);
    if (isRoute && timed.length > 1) {
      this.warnings.push('Every point has the same time, so the points were taken as a route.');
    }
    const fixes =
      isRoute || timed.length === 0
        ? positioned
        : this.having(positioned, 'no valid time', hasTime);
    if (!fixes.some(hasPosition)) return [];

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
    const track: DetailedTrack = { name: tidyName(name), fixes: columns, datum };
    if (this.isSolution) track.details = fixes.map(({ details }) => details ?? {});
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
    if (!marksNoFixWithZeros(fixes)) return fixes;
    return this.having(fixes, 'a position of 0°, 0°', (fix) => !isAtNullIsland(fix));
  }

  /** An epoch has no fix if its status says so, or if its position is empty or a logger's 0°, 0°. */
  private withEpochsWithoutFix(written: RawFix[]): RawFix[] {
    const hasZeros = marksNoFixWithZeros(written);
    const hasNoFix = (fix: RawFix): boolean =>
      fix.details?.status === FixStatus.none ||
      (Number.isNaN(fix.latDeg) && Number.isNaN(fix.lonDeg)) ||
      (hasZeros && isAtNullIsland(fix));
    return this.having(
      written,
      'no valid position',
      (fix) => hasNoFix(fix) || hasPosition(fix),
    ).map((fix) => (hasNoFix(fix) ? epochWithoutFix(fix) : fix));
  }
}

function epochWithoutFix({ utcMs, line, details }: RawFix): RawFix {
  const kept = { status: FixStatus.none, satellitesUsed: details?.satellitesUsed };
  return { utcMs, latDeg: NaN, lonDeg: NaN, altitude: NaN, line, details: kept };
}

function isAtNullIsland({ latDeg, lonDeg }: RawFix): boolean {
  return latDeg === 0 && lonDeg === 0;
}

function marksNoFixWithZeros(fixes: RawFix[]): boolean {
  const isNear = (fix: RawFix): boolean =>
    !isAtNullIsland(fix) && Math.hypot(fix.latDeg, fix.lonDeg) < NULL_ISLAND_DEG;
  return fixes.some(isAtNullIsland) && !fixes.some(isNear) && fixes.some(hasTime);
}

function hasPosition({ latDeg, lonDeg }: RawFix): boolean {
  return Math.abs(latDeg) <= 90 && Math.abs(lonDeg) <= 360;
}

function hasTime({ utcMs }: RawFix): boolean {
  return !Number.isNaN(utcMs);
}

export interface ReadTracks {
  format: string;
  tracks: DetailedTrack[];
}

/** The fixes of one track or route, before they are checked. */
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
