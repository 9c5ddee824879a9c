import { toDegrees } from './units';

const MISSING = '–';

/** With a true minus sign, and a dash for a value that does not exist. */
export function fixed(value: number | null, decimals: number): string {
  if (value === null || !Number.isFinite(value)) return MISSING;
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) > 0 ? `−${digits}` : digits;
}

/** About three figures, without an exponent. */
export function figures(value: number | null): string {
  const size = Math.abs(value ?? 0);
  if (size >= 99.95) return fixed(value, 0);
  return fixed(value, size >= 9.995 ? 1 : 2);
}

/** As `figures`, but never longer than a narrow column. */
export function compact(value: number): string {
  if (Math.abs(value) >= 1e9) return value.toExponential(0).replace('e+', 'e');
  if (Math.abs(value) >= 1e6) return `${figures(value / 1e6)}M`;
  return Math.abs(value) >= 1e5 ? `${figures(value / 1e3)}k` : figures(value);
}

export function distance(lengthM: number): string {
  if (lengthM < 0.9995) return `${figures(1000 * lengthM)} mm`;
  return lengthM >= 999.5 ? `${figures(lengthM / 1000)} km` : `${figures(lengthM)} m`;
}

export function seconds(timeS: number): string {
  return `${Number(timeS.toFixed(2))} s`;
}

export function duration(spanS: number): string {
  if (spanS < 99.5) return `${Math.round(spanS)} s`;
  return spanS < 6000 ? `${Math.round(spanS / 60)} min` : `${(spanS / 3600).toFixed(1)} h`;
}

/** A round number on an axis, short enough for its margin. */
export function tick(value: number): string {
  const short = (number: number): string => String(Number(number.toPrecision(6))).replace('-', '−');
  if (Math.abs(value) >= 1e6) return `${short(value / 1e6)}M`;
  return Math.abs(value) >= 1e5 ? `${short(value / 1e3)}k` : short(value);
}

export function listed(items: readonly string[], conjunction: string): string {
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items[items.length - 1]}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A real epoch may be a millisecond short of its second, so this agrees with `seconds`. */
export function clockTime(timeS: number): string {
  const whole = Math.floor(timeS + 0.005);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}

/** Reads seconds, m:ss or h:mm:ss. NaN for anything else. */
export function parseTime(text: string): number {
  const match = /^(?:(?:(\d+):)?(\d+):)?(\d+(?:[.,]\d*)?) *s?$/.exec(text.trim());
  if (!match) return NaN;
  const [, hours = '0', minutes = '0', rest] = match;
  if (text.includes(':') && (parseInt(rest) > 59 || (match[1] && Number(minutes) > 59))) return NaN;
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(rest.replace(',', '.'));
}

export function latitude(latRad: number, decimals: number): string {
  return `${Math.abs(toDegrees(latRad)).toFixed(decimals)}° ${latRad < 0 ? 'S' : 'N'}`;
}

export function longitude(lonRad: number, decimals: number): string {
  const digits = Math.abs(toDegrees(lonRad)).toFixed(decimals);
  if (Number(digits) % 180 === 0) return `${digits}°`;
  return `${digits}° ${lonRad < 0 ? 'W' : 'E'}`;
}

const AXES = ['north–south', 'northeast–southwest', 'east–west', 'southeast–northwest'];

/** The compass line nearest to an axis whose bearing is from 0 up to π. */
export function compassAxis(bearingRad: number): string {
  return AXES[Math.round(bearingRad / (Math.PI / 4)) % AXES.length];
}

/** A source of measurements as a sentence has it: "G01", but "the altimeter". */
export function sourceName(source: string): string {
  return source === 'altimeter' || source === 'gyro' ? `the ${source}` : source;
}
