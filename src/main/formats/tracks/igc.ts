/** The flight recorder format of the FAI's gliding commission. */
import { DAY_MS, HOUR_MS } from '@shared/time/utc';
import type { RecordedTrack } from '@shared/tracks/trackFile';
import { linesOf } from '../text/lines';
import { fullYear, midnightMs, nearestWithTime, timeOfDayMs } from '@shared/time/stamps';
import type { RawFix, ReadContext, ReadTracks } from './context';
import { firstDayMs } from './timeReader';

const FIX = /^B(\d\d)(\d\d)(\d\d)(\d\d)(\d{5})([NS])(\d{3})(\d{5})([EW])([AV])([\d-]{5})([\d-]{5})/;
const DATE = /^H[FOP]DTE(?:DATE)?:? *(\d\d)(\d\d)(\d\d)/;
/** Fixes either side of a date record are of one flight if they are this near. */
const SAME_FLIGHT_MS = HOUR_MS;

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
      log = { name: '', fixes: [] };
      logs.push(log);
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
  const field = (group: number): number => Number(match[group]);
  const angleDeg = (group: number): number => {
    const sizeDeg = field(group + 1) > 60_000 ? NaN : field(group) + field(group + 1) / 60_000;
    return 'SW'.includes(match[group + 2]) ? -sizeDeg : sizeDeg;
  };
  return context.counted({
    utcMs: clock.read(timeOfDayMs(field(1), field(2), field(3))),
    latDeg: angleDeg(4),
    lonDeg: angleDeg(7),
    pressureM: field(11),
    altitude: field(12),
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
  /** Those that the next fix may be on, while a date record is new. */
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
