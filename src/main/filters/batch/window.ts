import { MeasurementKind, type FilterInput } from '../filterInput';

/** A range, range rate or height that was not lost. */
export interface Sighting {
  epoch: number;
  index: number;
}

export function sightingsBetween(input: FilterInput, first: number, last: number): Sighting[] {
  const { firstOfEpoch, kind, value } = input.measurements;
  const sightings: Sighting[] = [];
  for (let epoch = first; epoch <= last; epoch++) {
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      const isUsable = kind[index] !== MeasurementKind.turnRate && !Number.isNaN(value[index]);
      if (isUsable && input.measurements.isValid[index]) sightings.push({ epoch, index });
    }
  }
  return sightings;
}
