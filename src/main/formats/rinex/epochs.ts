/** What plain and compact observation files have in common. */
import type { Observed } from '@shared/observations';
import { satelliteId } from '@shared/scenario/sky';
import type { Columns } from './observationHeader';

/** Flags 2 to 5 head lines of a header, and 6 heads cycle slips. Neither is an epoch. */
export const LAST_EPOCH_FLAG = 1;
export const CYCLE_SLIPS_FLAG = 6;

export interface EpochLine {
  dateText: string;
  flag: number;
  /** Of satellites, or of an event's lines. */
  count: number;
}

const RINEX_2_EPOCH = /^( [ \d]\d(?: [ \d]\d){4} [ \d]\d\.[\d ]{7}| {26}) {2}([0-6])([ \d]{2}\d)/;
const RINEX_3_EPOCH = /^>(.{28}) {2}([0-6])([ \d]{2}\d)/;

/** Undefined for any other line. A receiver's clock offset after the count is of no use, and is left. */
export function readEpochLine(line: string, version: number): EpochLine | undefined {
  const match = (version === 2 ? RINEX_2_EPOCH : RINEX_3_EPOCH).exec(line);
  if (!match) return undefined;
  const flag = Number(match[2]);
  // Only an event may lack a date.
  const isEvent = flag > LAST_EPOCH_FLAG && flag < CYCLE_SLIPS_FLAG;
  if (match[1].trim() === '' && !(isEvent && line.slice(32).trim() === '')) return undefined;
  return { dateText: match[1], flag, count: Number(match[3]) };
}

/** A satellite's name, and its value in any column. */
export type SatelliteRecord = [name: string, valueAt: (column: number) => number];

/** "G 5", " 05" and "G05" are one satellite. */
export function systemOf(name: string): string {
  return name.startsWith(' ') ? 'G' : name.slice(0, 1).toUpperCase();
}

/** Undefined without a range. Writers put 0 for what they lack. */
export function observedOf(
  [name, valueAt]: SatelliteRecord,
  columns: Columns,
): Observed | undefined {
  const read = (column: number | undefined): number =>
    column === undefined ? NaN : valueAt(column) || NaN;
  const number = Number(name.slice(1, 3));
  let rangeM = NaN;
  for (const column of columns.codes) rangeM ||= read(column);
  if (!(rangeM > 0) || !Number.isInteger(number) || number < 1) return undefined;
  return {
    id: satelliteId('G', number),
    rangeM,
    dopplerHz: read(columns.doppler),
    strengthDbHz: read(columns.strength),
  };
}
