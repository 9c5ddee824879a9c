import { isSound, MeasurementKind, type Recording } from '@shared/run/receiver';

/** A range, range rate or height that was not lost. */
export interface Sighting {
  epoch: number;
  index: number;
}

/** True if any epoch has ranges of two satellites. */
export function seesAllAtOnce({ measurements: { firstOfEpoch, kind } }: Recording): boolean {
  return firstOfEpoch.subarray(1).some((end, epoch) => {
    const kinds = kind.subarray(firstOfEpoch[epoch], end);
    return kinds.indexOf(MeasurementKind.range) !== kinds.lastIndexOf(MeasurementKind.range);
  });
}

/** The first of the epochs up to `last` in which no satellite, nor the altimeter, has more turns. */
export function startOfCycles({ measurements }: Recording, last: number, cycles: number): number {
  const turns = new Map<number, number>();
  for (let epoch = last; epoch >= 0; epoch--) {
    const owner = measurements.satellite[measurements.firstOfEpoch[epoch]];
    const turn = (turns.get(owner) ?? 0) + 1;
    if (turn > cycles) return epoch + 1;
    turns.set(owner, turn);
  }
  return 0;
}

export function sightingsBetween(recording: Recording, first: number, last: number): Sighting[] {
  const { firstOfEpoch, kind, value } = recording.measurements;
  const sightings: Sighting[] = [];
  for (let epoch = first; epoch <= last; epoch++) {
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      const isUsable = kind[index] !== MeasurementKind.turnRate && !Number.isNaN(value[index]);
      if (isUsable && isSound(recording.measurements, index)) sightings.push({ epoch, index });
    }
  }
  return sightings;
}
