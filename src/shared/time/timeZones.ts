import { InputError, quote } from '../errors';
import { listed } from '../format';
import { DAY_MS, HOUR_MS } from './utc';

/**
 * Each offset is in hours east of Greenwich. Abbreviations with several meanings are in the next
 * table.
 */
const ABBREVIATIONS = new Map(
  Object.entries({
    z: 0,
    utc: 0,
    gmt: 0,
    zulu: 0,
    wet: 0,
    west: 1,
    cet: 1,
    cest: 2,
    eet: 2,
    eest: 3,
    cat: 2,
    sast: 2,
    eat: 3,
    art: -3,
    edt: -4,
    est: -5,
    cdt: -5,
    mdt: -6,
    mst: -7,
    pdt: -7,
    pst: -8,
    akdt: -8,
    akst: -9,
    hst: -10,
    jst: 9,
    aest: 10,
    aedt: 11,
    nzst: 12,
    nzdt: 13,
  }),
);

/**
 * Each of these may mean several zones. ICU accepts most of them, but often as a zone that few
 * people mean.
 */
const AMBIGUOUS = new Map(
  Object.entries({
    act: ['Australia/Darwin', 'Australia/Adelaide', 'America/Rio_Branco'],
    adt: ['America/Halifax', 'Asia/Baghdad'],
    ast: ['America/Halifax', 'America/Puerto_Rico', 'Asia/Riyadh'],
    bst: ['Europe/London', 'Asia/Dhaka'],
    cst: ['America/Chicago', 'Asia/Shanghai', 'America/Havana'],
    ect: ['America/Guayaquil', 'Europe/Paris'],
    gst: ['Asia/Dubai', 'Atlantic/South_Georgia'],
    ist: ['Asia/Kolkata', 'Europe/Dublin', 'Asia/Jerusalem'],
    nst: ['America/St_Johns', 'Pacific/Auckland'],
    sst: ['Pacific/Pago_Pago', 'Asia/Singapore', 'Pacific/Guadalcanal'],
  }),
);

/**
 * Lists an ambiguous abbreviation's zones, as in "Europe/London or Asia/Dhaka". Any other gives
 * undefined.
 */
export function meaningsOf(abbreviation: string): string | undefined {
  const zones = AMBIGUOUS.get(abbreviation.trim().toLowerCase());
  return zones && listed(zones, 'or');
}

/**
 * Gives local time minus UTC for "Z", "+02:00", "UTC-5", "CET" and the like, and NaN for anything
 * else.
 */
export function fixedOffsetMs(zone: string): number {
  const name = zone.trim().toLowerCase();
  const match = /^(?:utc|gmt)? ?([+−-]?)(\d\d?)(?::?([0-5]\d))?(?::\d\d)?$/.exec(name);
  if (!match) return (ABBREVIATIONS.get(name) ?? NaN) * HOUR_MS;
  const [, sign, hours, minutes = '0'] = match;
  const sizeMs = Number(hours) > 14 ? NaN : (Number(hours) + Number(minutes) / 60) * HOUR_MS;
  return sign === '' || sign === '+' ? sizeMs : -sizeMs;
}

/**
 * Makes a function that converts local times, encoded as `Date.UTC` does, to UTC. It takes them in
 * a log's order.
 */
export function zoneConverter(zone: string): (localMs: number) => number {
  const fixedMs = fixedOffsetMs(zone);
  if (!Number.isNaN(fixedMs)) return (localMs) => localMs - fixedMs;

  const meanings = meaningsOf(zone);
  if (meanings) {
    throw new InputError(
      `--time-zone ${zone.trim().toUpperCase()} is ambiguous; name the zone, as ${meanings}, or give an offset such as +01:00`,
    );
  }
  const offsetMsAt = offsetsOf(zone);
  let lastUtcMs = -Infinity;
  return (localMs) => {
    const candidates = [localMs - DAY_MS, localMs + DAY_MS].map((ms) => localMs - offsetMsAt(ms));
    const valid = candidates.filter((utcMs) => utcMs + offsetMsAt(utcMs) === localMs);
    // An hour comes twice when the clocks go back. The one nearer to the log's previous time is taken.
    valid.sort((a, b) => Math.abs(a - lastUtcMs) - Math.abs(b - lastUtcMs) || 0);
    lastUtcMs = valid.at(0) ?? candidates[0];
    return lastUtcMs;
  };
}

function offsetsOf(zone: string): (utcMs: number) => number {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en', { timeZone: zone, timeZoneName: 'longOffset' });
  } catch {
    throw new InputError(
      `--time-zone must be UTC, an offset such as +02:00, or a name such as Europe/Paris; got ${quote(zone)}`,
    );
  }
  // Offsets change only on a quarter of an hour, so one is cached for each quarter.
  const known = new Map<number, number>();
  return (utcMs) => {
    const quarter = Math.floor((4 * utcMs) / HOUR_MS);
    const offsetMs =
      known.get(quarter) ?? fixedOffsetMs(format.format(utcMs).replace(/.*GMT/, 'GMT'));
    known.set(quarter, offsetMs);
    return offsetMs;
  };
}
