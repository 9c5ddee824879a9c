/** The line that heads an epoch or an event. */

/** Flags 2 to 5 head lines of a header, and 6 heads cycle slips. Neither is an epoch. */
export const LAST_EPOCH_FLAG = 1;
export const CYCLE_SLIPS_FLAG = 6;

export interface EpochLine {
  text: string;
  dateText: string;
  flag: number;
  /** Of satellites, or of an event's lines. */
  count: number;
}

// Each takes a date or blanks, a flag and a count. Fortran may leave a zero blank.
const RINEX_2_LINE =
  /^((?: [ \d]\d){5} [ \d]{2}[.,][\d ]{7}| {26}(?= {2}[2-6])) {2}([0-6 ])([ \d]{0,3})/;
const RINEX_3_LINE =
  /^>( *\d+(?: +\d+){4} +\d*[.,]\d*| {20,29}(?= {1,2}[2-6])) +([0-6])([ \d]{0,3})/;

/**
 * Undefined for any other line. A receiver's clock offset after the count is left: applied or not
 * (RCV CLOCK OFFS APPL), the time and the ranges are by one clock, whose error is solved for.
 */
export function readEpochLine(text: string, version: number): EpochLine | undefined {
  const match = (version === 2 ? RINEX_2_LINE : RINEX_3_LINE).exec(text);
  if (!match) return undefined;
  return { text, dateText: match[1], flag: Number(match[2]), count: Number(match[3]) || 0 };
}
