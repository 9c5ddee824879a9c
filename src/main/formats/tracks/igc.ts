/** The flight recorder format of the FAI's gliding commission. */
import { DAY_MS } from '@shared/time/utc';
import type { RecordedTrack } from '@shared/tracks/trackFile';
import { linesOf } from '../text/lines';
import { fullYear, midnightMs, nearestWithTime, timeOfDayMs } from '@shared/time/stamps';
import type { RawFix, ReadContext, ReadTracks } from './context';
import { firstDayMs } from './timeReader';

const FIX = /^B(\d\d)(\d\d)(\d\d)(\d\d)(\d{5})([NS])(\d{3})(\d{5})([EW])([AV])([\d-]{5})([\d-]{5})/;
const DATE = /^H[FOP]DTE(?:DATE)?:? *(\d\d)(\d\d)(\d\d)/;
/** A logger may write the next day's date this long before midnight. */
const EARLY_DATE_MS = 600_000;

interface Log {
  name: string;
  isOnEllipsoid?: boolean;
  fixes: (RawFix & { pressureM: number })[];
}

export function isIgc(head: string): boolean {
  return /^ *B\d{13}[NS]\d{8}[EW][AV]|^ *H[FOP]DTE/im.test(head);
}

export function readIgc(text: string, context: ReadContext): ReadTracks {
  let log: Log = { name: '', fixes: [] };
  const logs = [log];
  let clock = new IgcClock(context);

  for (const [rawLine, line] of linesOf(text)) {
    const record = rawLine.trim().toUpperCase();
    const date = DATE.exec(record);
    if (date) {
      const [day, month, year] = date.slice(1).map(Number);
      clock.setDate(midnightMs({ year: fullYear(year), month, day }));
    } else if (record.startsWith('B')) {
      const fix = FIX.exec(record);
      if (!fix) context.skips.add('damage', line);
      else if (fix[10] === 'V') context.skips.add('no valid fix', line);
      else log.fixes.push(fixOf(fix, line, clock, context));
    } else if (/^A[A-Z]{3}/.test(record) && log.fixes.length > 0) {
      logs.push((log = { name: '', fixes: [] }));
      clock = new IgcClock(context);
    } else if (/^H.ALG/.test(record)) {
      log.isOnEllipsoid = /:\s*ELL/.test(record);
    } else if (/^H.GID/.test(record)) {
      log.name = rawLine.split(':').at(1) ?? '';
    }
  }
  return { format: 'IGC', tracks: logs.flatMap((each) => trackOf(each, context)) };
}

function fixOf(
  match: string[],
  line: number,
  clock: IgcClock,
  context: ReadContext,
): Log['fixes'][number] {
  const [
    hours,
    minutes,
    seconds,
    latDeg,
    latMilliMin,
    ,
    lonDeg,
    lonMilliMin,
    ,
    ,
    pressureM,
    gnssM,
  ] = match.slice(1).map(Number);
  const angleDeg = (degrees: number, milliMin: number, isNegative: boolean): number =>
    milliMin > 60_000 ? NaN : (isNegative ? -1 : 1) * (degrees + milliMin / 60_000);
  return context.counted({
    utcMs: clock.read(timeOfDayMs(hours, minutes, seconds)),
    latDeg: angleDeg(latDeg, latMilliMin, match[6] === 'S'),
    lonDeg: angleDeg(lonDeg, lonMilliMin, match[9] === 'W'),
    altitude: gnssM,
    pressureM,
    line,
  });
}

function trackOf({ name, isOnEllipsoid, fixes }: Log, context: ReadContext): RecordedTrack[] {
  if (fixes.length === 0) return [];
  if (!fixes.some(({ altitude }) => altitude)) {
    context.reading.altitudeField = 'pressure altitude';
    return context.trackOf(
      name,
      fixes.map((fix) => ({ ...fix, altitude: fix.pressureM })),
      'pressure',
    );
  }
  context.reading.altitudeField = 'GNSS altitude';
  if (isOnEllipsoid === undefined) {
    context.doubt(
      'datum',
      'The GNSS altitudes name no datum, and were taken to be above sea level.',
      'ellipsoid',
    );
  }
  return context.trackOf(name, fixes, isOnEllipsoid ? 'ellipsoid' : 'sea-level');
}

/** Fixes have only a time of day. A date record holds for the next fix, and the rest follow on. */
class IgcClock {
  private dateMs: number | undefined;
  private isDateNew = true;
  private lastMs = NaN;

  constructor(private readonly context: ReadContext) {}

  setDate(dateMs: number): void {
    // The same date again says nothing, even after midnight.
    if (Number.isNaN(dateMs) || dateMs === this.dateMs) return;
    this.dateMs = dateMs;
    this.isDateNew = true;
  }

  read(ofDayMs: number): number {
    if (Number.isNaN(ofDayMs)) return NaN;
    const followingMs = nearestWithTime(ofDayMs, this.lastMs);
    const dateMs = (this.dateMs ??= firstDayMs(this.context));
    const isDateEarly =
      ofDayMs > DAY_MS - EARLY_DATE_MS && followingMs === dateMs + ofDayMs - DAY_MS;
    this.lastMs = this.isDateNew && !isDateEarly ? dateMs + ofDayMs : followingMs;
    this.isDateNew = false;
    return this.lastMs;
  }
}
