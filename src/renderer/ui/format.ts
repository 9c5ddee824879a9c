import { toDegrees } from '@shared/units';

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

export function distance(lengthM: number): string {
  return lengthM >= 999.5 ? `${figures(lengthM / 1000)} km` : `${figures(lengthM)} m`;
}

export function seconds(timeS: number): string {
  return `${Number(timeS.toFixed(2))} s`;
}

export function clockTime(timeS: number): string {
  const whole = Math.floor(timeS);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}

/** Reads seconds, m:ss or h:mm:ss. NaN for anything else. */
export function parseTime(text: string): number {
  const match = /^(?:(?:(\d+):)?(\d+):)?(\d+(?:[.,]\d*)?) *s?$/.exec(text.trim());
  if (!match) return NaN;
  const [, hours = '0', minutes = '0', rest] = match;
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(rest.replace(',', '.'));
}

export function latitude(latRad: number, decimals: number): string {
  return `${Math.abs(toDegrees(latRad)).toFixed(decimals)}° ${latRad < 0 ? 'S' : 'N'}`;
}

export function longitude(lonRad: number, decimals: number): string {
  return `${Math.abs(toDegrees(lonRad)).toFixed(decimals)}° ${lonRad < 0 ? 'W' : 'E'}`;
}

const AXES = ['north–south', 'northeast–southwest', 'east–west', 'southeast–northwest'];

/** The compass line nearest to an axis whose bearing is from 0 up to π. */
export function compassAxis(bearingRad: number): string {
  return AXES[Math.round(bearingRad / (Math.PI / 4)) % AXES.length];
}
