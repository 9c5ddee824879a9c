import type { EpochLine } from './epochs';

/** Undefined where a record has no value, and NaN where it has a damaged one. */
export type ValueAt = (column: number) => number | undefined;

export interface RecordTaker {
  addGps(name: string, valueAt: ValueAt): void;
  passOver(system: string): void;
}

/** The lines after the header of an observation file, in one of their three layouts. */
export interface Body {
  /** Why a line is of no use that is found where an epoch should start. */
  strayCause: string;
  /** Takes the line that should head the next epoch or event. */
  takeEpochLine(): string;
  /** Gives how many there were, which may be fewer than were announced. */
  takeRecords(epoch: EpochLine, taker: RecordTaker): number;
  skipCycleSlips(epoch: EpochLine): void;
}

export const NAME_WIDTH = 3;

export function nameAt(names: string, index: number): string {
  return names.slice(NAME_WIDTH * index, NAME_WIDTH * (index + 1));
}

/** "G 5", " 05" and "G05" are one satellite. */
export function systemOf(name: string): string {
  const letter = name.charAt(0);
  return letter === ' ' || letter === 'g' ? 'G' : letter;
}
