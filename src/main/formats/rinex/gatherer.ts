import type { RawObservation } from '../../gnss/observations';
import { satelliteId } from '@shared/scenario/sky';
import type { Skips } from '../text/lines';
import type { RecordTaker, ValueAt } from './body';
import type { Cursor } from './cursor';
import type { Column, ObservationTypes } from './observationTypes';

/** Made once, as a day has tens of thousands of records. */
const GPS_IDS = Array.from({ length: 100 }, (_, number) => satelliteId('G', number));

/** Well over the difference between the ranges of a satellite overhead and one on the horizon. */
const WIDEST_SPREAD_M = 15_000_000;

/**
 * A receiver's clock that is over 67 ms behind makes true ranges negative, but some writers put a
 * negative number for a range that they lack. Such a one is far below the others of its epoch.
 */
function isPlaceholder(pseudorangeM: number, epoch: RawObservation[]): boolean {
  const farAbove = epoch.filter((other) => other.pseudorangeM - pseudorangeM > WIDEST_SPREAD_M);
  // One alone may itself be the wrong one.
  return farAbove.length > 1;
}

/** Turns records into the satellites of an epoch, and counts those of other systems. */
export class Gatherer implements RecordTaker {
  /** By the system's letter. */
  readonly otherRecords = new Map<string, number>();
  private satellites: RawObservation[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly types: ObservationTypes,
    private readonly skips: Skips,
  ) {}

  passOver(system: string): void {
    this.otherRecords.set(system, (this.otherRecords.get(system) ?? 0) + 1);
  }

  /** Takes the best signal that has a positive range, or else the best that has any. */
  addGps(name: string, valueAt: ValueAt): void {
    const number = Number(name.slice(1));
    if (name.length < 3 || !Number.isInteger(number) || number < 1) {
      this.skips.add('no valid satellite', this.cursor.line);
      return;
    }
    const id = GPS_IDS[number];
    if (this.satellites.some((each) => each.id === id)) {
      this.skips.add('a satellite that their epoch already has', this.cursor.line);
      return;
    }
    let negative: RawObservation | undefined;
    for (const { code, pseudorange, doppler, cn0 } of this.types.signals) {
      const pseudorangeM = this.read(pseudorange, valueAt);
      if (Number.isNaN(pseudorangeM)) continue;
      const dopplerHz = this.read(doppler, valueAt);
      const observed = {
        id,
        code,
        pseudorangeM,
        dopplerHz,
        cn0DbHz: this.read(cn0, valueAt),
      };
      if (pseudorangeM > 0) {
        this.satellites.push(observed);
        return;
      }
      negative ??= observed;
    }
    if (negative) this.satellites.push(negative);
  }

  /** Those that were added since the last time. */
  takeSatellites(): RawObservation[] {
    const { satellites } = this;
    this.satellites = [];
    return satellites.filter(
      ({ pseudorangeM }) => pseudorangeM > 0 || !isPlaceholder(pseudorangeM, satellites),
    );
  }

  /** Writers put 0 for what they lack. */
  private read(column: Column | undefined, valueAt: ValueAt): number {
    if (!column) return NaN;
    const value = valueAt(column.index);
    if (Number.isNaN(value)) this.skips.add('a value that is damaged or cut off', this.cursor.line);
    return value ? value / column.factor : NaN;
  }
}
