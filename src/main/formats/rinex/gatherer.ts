import type { Observed } from '@shared/observations';
import { satelliteId } from '@shared/scenario/sky';
import type { Skips } from '../text/lines';
import type { RecordTaker, ValueAt } from './body';
import type { Cursor } from './cursor';
import type { Column, ObservationTypes } from './observationTypes';

/** Made once, as a day has tens of thousands of records. */
const GPS_IDS = Array.from({ length: 100 }, (_, number) => satelliteId('G', number));

/** Turns records into the satellites of an epoch, and counts those of other systems. */
export class Gatherer implements RecordTaker {
  /** By the system's letter. */
  readonly otherRecords = new Map<string, number>();
  private satellites: Observed[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly types: ObservationTypes,
    private readonly skips: Skips,
  ) {}

  passOver(system: string): void {
    this.otherRecords.set(system, (this.otherRecords.get(system) ?? 0) + 1);
  }

  /** Takes the best signal that has a range. */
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
    for (const { code, doppler, strength } of this.types.signals) {
      const rangeM = this.read(code, valueAt);
      if (!(rangeM > 0)) continue;
      const dopplerHz = this.read(doppler, valueAt);
      this.satellites.push({ id, rangeM, dopplerHz, strengthDbHz: this.read(strength, valueAt) });
      return;
    }
  }

  /** Those that were added since the last time. */
  takeSatellites(): Observed[] {
    const { satellites } = this;
    this.satellites = [];
    return satellites;
  }

  /** Writers put 0 for what they lack. */
  private read(column: Column | undefined, valueAt: ValueAt): number {
    if (!column) return NaN;
    const value = valueAt(column.index);
    if (Number.isNaN(value)) this.skips.add('a value that is damaged or cut off', this.cursor.line);
    return value ? value / column.factor : NaN;
  }
}
