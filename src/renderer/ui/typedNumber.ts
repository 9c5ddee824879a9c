import { numberOrText } from '@shared/numbers';

/** Text that is not a number stays as it is, for a schema to refuse. Undefined is an empty field. */
export type TypedNumber = number | string | undefined;

/** It matches a number such as 10,000, which is ten thousand to some and ten to others. */
const AMBIGUOUS_COMMA = /^[-−+]?[1-9]\d{0,2},\d{3}$/;

/**
 * Reads a number with a decimal point or a decimal comma. A comma that could as well separate the
 * thousands is not guessed at, unless the thousands would be over `max`.
 */
export function readTypedNumber(text: string, max = Infinity): TypedNumber {
  const plain = text.trim().replace('−', '-');
  if (plain === '') return undefined;
  if (AMBIGUOUS_COMMA.test(plain) && Math.abs(Number(plain.replace(',', ''))) <= max) return text;
  const value = numberOrText(plain.replace(',', '.'));
  return typeof value === 'number' ? value : text;
}

/**
 * Says why a value was refused: its comma is ambiguous, or else it breaks the `rule` of its field.
 */
export function refusalOf(value: TypedNumber, rule: string): string {
  const text = String(value).trim();
  if (typeof value !== 'string' || !AMBIGUOUS_COMMA.test(text)) return rule;
  return `must be written as ${text.replace(',', '')} or as ${text.replace(',', '.')}`;
}

/**
 * Commas separate the items of a list. If it has semicolons, those do, and its commas are decimal.
 */
export function withDecimalPoints(list: string): string {
  return list.includes(';') ? list.replace(/,(?=\d)/g, '.').replaceAll(';', ',') : list;
}
