/**
 * IGC is the format of the flight recorders of the FAI's gliding commission. Each fix is a B
 * record.
 */
import { FixStatus } from '@shared/run/solution';
import { fullYear, midnightMs, nearestWithTime, timeOfDayMs } from '@shared/time/stamps';
import { DAY_MS, HOUR_MS } from '@shared/time/utc';
import { linesOf } from '../text/lines';
import { readNumber } from '../text/numbers';
import type { DetailedTrack, RawFix, ReadContext, ReadTracks } from './context';
import type { FixDetails } from './fixDetails';
import { dateFromNeighbours, firstDayMs } from './timeReader';

const FIX = /^B(\d\d)(\d\d)(\d\d)(\d\d)(\d{5})([NS])(\d{3})(\d{5})([EW])([AV])([\d-]{5})([\d-]{5})/;
const DATE = /^H[FOP]DTE(?:DATE)?:? *(\d\d)(\d\d)(\d\d)/;
/**
 * The I record lists each extension of a B record by its first and last byte, from 1, and its code.
 */
const EXTENSION = /(\d\d)(\d\d)([A-Z\d]{3})/g;
/** Fixes either side of a date record are of one flight if they are this near. */
const SAME_FLIGHT_MS = HOUR_MS;

interface IgcFix extends RawFix {
  pressureM: number;
  /** The fix is marked A. One that is marked V is two-dimensional, or is not valid. */
  is3d: boolean;
  ofDayMs: number;
  /** The date of a date record that stands between the previous fix and this one, or else NaN. */
  newDateMs: number;
}

interface Log {
  name: string;
  isOnEllipsoid?: boolean;
  /** The I record says where each extension starts and ends in a B record. The key is its code. */
  extensions: Map<string, [start: number, end: number]>;
  fixes: IgcFix[];
}

function emptyLog(): Log {
  return { name: '', extensions: new Map(), fixes: [] };
}

export function isIgc(head: string): boolean {
  return /^ *B\d{13}[NS]\d{8}[EW][AV]|^ *H[FOP]DTE/im.test(head);
}

export function readIgc(text: string, context: ReadContext): ReadTracks {
  let log = emptyLog();
  const logs = [log];
  let newDateMs = NaN;

  for (const [rawLine, line] of linesOf(text)) {
    const record = rawLine.trim().toUpperCase();
    const date = DATE.exec(record);
    if (date) {
      const [day, month, year] = date.slice(1).map(Number);
      newDateMs = midnightMs({ year: fullYear(year), month, day }) || newDateMs;
    } else if (record.startsWith('B')) {
      const fix = FIX.exec(record);
      if (fix) {
        const details = context.isSolution ? detailsOf(fix, log) : undefined;
        log.fixes.push(context.counted(fixOf(fix, line, log, newDateMs, details)));
        newDateMs = NaN;
      } else {
        context.skips.add('damage', line);
      }
    } else if (/^I\d{6}/.test(record)) {
      for (const [, first, last, code] of record.slice(3).matchAll(EXTENSION)) {
        log.extensions.set(code, [Number(first) - 1, Number(last)]);
      }
    } else if (/^A[A-Z]{3}/.test(record) && log.fixes.length > 0) {
      log = emptyLog();
      logs.push(log);
      newDateMs = NaN;
    } else if (/^H.ALG/.test(record)) {
      log.isOnEllipsoid = /:\s*ELL/.test(record);
    } else if (/^H.GID/.test(record)) {
      log.name = rawLine.split(':').at(1) ?? '';
    }
  }
  return { format: 'IGC', tracks: logs.flatMap((each) => trackOf(each, context)) };
}

/** A fix marked V is of no known kind, and the extension SIU has the satellites in use. */
function detailsOf(match: RegExpExecArray, { extensions }: Log): FixDetails {
  return {
    status: match[10] === 'A' ? FixStatus.single : FixStatus.unknown,
    satellitesUsed: readNumber(match.input.slice(...(extensions.get('SIU') ?? [0, 0]))),
  };
}

function fixOf(
  match: RegExpExecArray,
  line: number,
  { extensions }: Log,
  newDateMs: number,
  details: FixDetails | undefined,
): IgcFix {
  const field = (group: number): number => Number(match[group]);
  /**
   * The extension TDS has the decimals of the second, and LAD and LOD have more digits of the
   * angles.
   */
  const decimals = (code: string): number => {
    const digits = match.input.slice(...(extensions.get(code) ?? [0, 0]));
    return /^\d+$/.test(digits) ? Number(`0.${digits}`) : 0;
  };
  const angleDeg = (group: number, code: string): number => {
    const thousandths = field(group + 1) + decimals(code);
    const sizeDeg = thousandths > 60_000 ? NaN : field(group) + thousandths / 60_000;
    return 'SW'.includes(match[group + 2]) ? -sizeDeg : sizeDeg;
  };
  return {
    utcMs: NaN,
    ofDayMs: Math.round(timeOfDayMs(field(1), field(2), field(3) + decimals('TDS'))),
    newDateMs,
    latDeg: angleDeg(4, 'LAD'),
    lonDeg: angleDeg(7, 'LOD'),
    is3d: match[10] === 'A',
    pressureM: field(11),
    altitude: field(12),
    line,
    details,
  };
}

/**
 * A recorder that has no fix repeats its last position, so fixes marked V that move are
 * two-dimensional.
 */
function isMostly2d(fixes: IgcFix[]): boolean {
  const moving = fixes.filter(
    ({ is3d, latDeg, lonDeg }, i) =>
      !is3d && i > 0 && (latDeg !== fixes[i - 1].latDeg || lonDeg !== fixes[i - 1].lonDeg),
  );
  return moving.length > fixes.filter(({ is3d }) => is3d).length;
}

/**
 * Gives the fixes to use, each with its date. The others may have any time, so they never advance
 * the date.
 */
function datedFixes(all: IgcFix[], keeps2d: boolean, context: ReadContext): IgcFix[] {
  const clock = new IgcClock(context);
  const fixes: IgcFix[] = [];
  for (const fix of all) {
    clock.setDate(fix.newDateMs);
    if (fix.is3d || keeps2d) {
      fix.utcMs = clock.read(fix.ofDayMs);
      fixes.push(fix);
    } else if (context.isSolution) {
      fix.details = { ...fix.details, status: FixStatus.none };
      fixes.push(fix);
    } else {
      context.skips.add('no valid fix', fix.line);
    }
  }
  if (context.isSolution) dateFromNeighbours(fixes);
  return fixes;
}

function trackOf({ name, isOnEllipsoid, fixes: all }: Log, context: ReadContext): DetailedTrack[] {
  const keeps2d = isMostly2d(all);
  const fixes = datedFixes(all, keeps2d, context);
  const valid = fixes.filter(({ is3d }) => is3d || keeps2d);
  if (valid.length === 0) return [];
  const usesPressure = keeps2d
    ? fixes.some(({ pressureM }) => pressureM)
    : !valid.some(({ altitude }) => altitude);
  if (keeps2d) {
    const count = fixes.filter(({ is3d }) => !is3d).length;
    context.warnings.push(
      `${count} of the ${fixes.length} fixes are marked V, as two-dimensional or not valid. They were used all the same${usesPressure ? ', with their pressure altitudes' : ''}.`,
    );
  }
  if (usesPressure) {
    context.reading.altitudeField = 'pressure altitude';
    return context.trackOf(
      name,
      fixes.map((fix) => ({ ...fix, altitude: fix.pressureM })),
      'pressure',
    );
  }
  context.reading.altitudeField = 'GNSS altitude';
  if (isOnEllipsoid === undefined) {
    context.assume(
      'datum',
      'The GNSS altitudes name no datum, and were taken to be above sea level.',
      'ellipsoid',
    );
  }
  return context.trackOf(name, fixes, isOnEllipsoid ? 'ellipsoid' : 'sea-level');
}

/**
 * A fix has only a time of day. A date record dates the next fix, and each later one is dated from
 * the last.
 */
class IgcClock {
  private dateMs: number | undefined;
  /** After a date record, these are the midnights of the days that the next fix may be on. */
  private daysMs: number[] | undefined;
  private lastMs = NaN;

  constructor(private readonly context: ReadContext) {}

  setDate(dateMs: number): void {
    if (Number.isNaN(dateMs)) return;
    // A logger may repeat the first day after midnight, or write the next day before it.
    const isRepeated = dateMs === this.dateMs;
    const isLate = this.lastMs % DAY_MS > DAY_MS - SAME_FLIGHT_MS;
    this.daysMs = [
      dateMs,
      ...(isRepeated ? [dateMs + DAY_MS] : []),
      ...(isLate ? [dateMs - DAY_MS] : []),
    ];
    this.dateMs = dateMs;
  }

  read(ofDayMs: number): number {
    if (Number.isNaN(ofDayMs)) return NaN;
    const { lastMs } = this;
    const daysMs = this.daysMs ?? (Number.isNaN(lastMs) ? [firstDayMs(this.context)] : undefined);
    const timesMs = daysMs?.map((dayMs) => dayMs + ofDayMs) ?? [nearestWithTime(ofDayMs, lastMs)];
    this.daysMs = undefined;
    this.lastMs = timesMs.find((ms) => Math.abs(ms - lastMs) < SAME_FLIGHT_MS) ?? timesMs[0];
    return this.lastMs;
  }
}
