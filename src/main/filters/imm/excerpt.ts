import { vector } from '@shared/geodesy/vector';
import { MeasurementKind, segmentOf, startOfCycles, type FilterInput } from '../filterInput';
import { readVelocityNed } from '@shared/geodesy/track';
import { loosened } from '../models/restartNoise';
import type { FilterOutput } from '../solutionWriter';

/** How many times each source is heard again. */
export const CYCLES = 12;
/** Reaching back further makes up for lost slots. */
const SPARE_CYCLES = 3;
/** In poor geometry a filter can be out by many times its innovations. */
const LOOSENESS = 3;

/**
 * The cycles up to `last`, from a start that is loose enough to owe nothing to a fault. No source
 * is heard more often than the others, or leaving it out would cost more.
 */
export function excerptOf(
  input: FilterInput,
  estimates: FilterOutput,
  last: number,
  doubtM: number,
): FilterInput {
  const { firstOfEpoch, kind, source, value, isValid } = input.measurements;
  const first = startOfCycles(input, last, CYCLES + SPARE_CYCLES);
  const [from, to] = [firstOfEpoch[first], firstOfEpoch[last + 1]];
  const kept = value.slice(from, to).map((each, i) => (isValid[from + i] ? each : NaN));
  const hearings = new Map<string, number>();
  for (let index = to - 1; index >= from; index--) {
    if (Number.isNaN(kept[index - from]) || kind[index] === MeasurementKind.turnRate) continue;
    const key = `${source[index]}/${kind[index]}`;
    const heard = (hearings.get(key) ?? 0) + 1;
    hearings.set(key, heard);
    if (heard > CYCLES) kept[index - from] = NaN;
  }

  const { latRad, lonRad, heightM } = estimates.track;
  const { clockBiasM, clockDriftMps } = estimates.biases;
  const start = {
    ...input.initialEstimate,
    position: { latRad: latRad[first], lonRad: lonRad[first], heightM: heightM[first] },
    velocityNedMps: readVelocityNed(vector(), estimates.track, first),
    clockBiasM: clockBiasM[first],
    clockDriftMps: clockDriftMps[first],
  };
  const stretch = segmentOf(input, first, last + 1, loosened(start, LOOSENESS * doubtM));
  return { ...stretch, measurements: { ...stretch.measurements, value: kept } };
}
