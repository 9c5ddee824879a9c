import { messageOf } from './errors';
import { toDegrees } from './units';

const MISSING = '–';

/** Writes a number with a true minus sign, or a dash for a value that does not exist. */
export function fixed(value: number | null, decimals: number): string {
  if (value === null || !Number.isFinite(value)) return MISSING;
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) > 0 ? `−${digits}` : digits;
}

function decimalsFor(value: number | null): number {
  const size = Math.abs(value ?? 0);
  if (size >= 99.95) return 0;
  return size >= 9.995 ? 1 : 2;
}

/** Writes a number to about three significant figures, without an exponent. */
export function figures(value: number | null): string {
  return fixed(value, decimalsFor(value));
}

const MAX_EXTRA_DECIMALS = 3;
/** Only a filter that has diverged gives a larger value, and its digits then mean nothing. */
const LARGEST_IN_FULL = 1e10;

/**
 * Writes values that are read side by side. Each is written as by `figures`, but those that would
 * then read alike get the fewest further decimals, up to three, that tell most of them apart.
 */
export function distinctFigures(values: readonly (number | null)[]): string[] {
  const largest = Math.max(
    0,
    ...values.map((value) => Math.abs(value ?? 0)).filter(Number.isFinite),
  );
  // Where all are small, two decimals would show them all as zero.
  const minDecimals =
    largest > 0 && largest < 0.1 ? Math.min(12, 1 - Math.floor(Math.log10(largest))) : 0;
  const textOf = (value: number | null, extraDecimals: number): string =>
    value !== null && Number.isFinite(value) && Math.abs(value) >= LARGEST_IN_FULL
      ? compact(value)
      : fixed(value, Math.max(minDecimals, decimalsFor(value)) + extraDecimals);

  const extraByText = new Map<string, number>();
  for (const [text, alike] of Map.groupBy(values, (value) => textOf(value, 0))) {
    if (alike.length === 1) continue;
    const counts = Array.from(
      { length: MAX_EXTRA_DECIMALS + 1 },
      (_, extra) => new Set(alike.map((value) => textOf(value, extra))).size,
    );
    extraByText.set(text, counts.indexOf(Math.max(...counts)));
  }
  return values.map((value) => textOf(value, extraByText.get(textOf(value, 0)) ?? 0));
}

/** Writes a number as `figures` does, but never longer than a narrow column. */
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

/** Writes the ticks of one axis exactly, in thousands or millions if that keeps them all short. */
export function tickLabels(values: readonly number[]): string[] {
  // Twelve figures drop the binary rounding of a sum such as 0.1 + 0.2.
  const exact = (value: number): string =>
    String(Number(value.toPrecision(12))).replaceAll('-', '−');
  const withPrefix = (value: number): string => {
    const size = Math.abs(value);
    if (size > 0 && (size < 1e-4 || size >= 1e12)) {
      return Number(value.toPrecision(12)).toExponential().replace('+', '').replaceAll('-', '−');
    }
    if (size >= 1e6) return `${exact(value / 1e6)}M`;
    return size >= 1e5 ? `${exact(value / 1e3)}k` : exact(value);
  };
  const isShorter = (value: number): boolean => withPrefix(value).length <= exact(value).length;
  return values.map(values.every(isShorter) ? withPrefix : exact);
}

export function listed(items: readonly string[], conjunction: string): string {
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items[items.length - 1]}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * Writes m:ss or h:mm:ss. A real epoch may be a millisecond short of its second, so it rounds as
 * `seconds` does.
 */
export function clockTime(timeS: number): string {
  const whole = Math.floor(timeS + 0.005);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}

/** Reads seconds, m:ss or h:mm:ss, and gives NaN for anything else. */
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

/** The message of an error, ending in one full stop. */
export function asSentence(error: unknown): string {
  return messageOf(error).replace(/\.?$/, '.');
}
