import { vector } from '@shared/geodesy/vector';
import { MeasurementKind, type Recording } from '@shared/run/receiver';
import { readVelocityNed, type States } from '@shared/geodesy/track';
import { startOfCycles } from '../batch/window';
import { loosened } from '../models/restartNoise';
import { stretchOf } from '../stretches';

/** How many times each source is heard again. */
export const CYCLES = 12;
/** Reaching back further makes up for lost slots. */
const SPARE_CYCLES = 3;
/** In poor geometry a filter can be out by many times its residuals. */
const LOOSENESS = 3;

/**
 * The cycles up to `last`, from a start that is loose enough to owe nothing to a fault. No source
 * is heard more often than the others, or leaving it out would cost more.
 */
export function excerptOf(
  recording: Recording,
  estimates: States,
  last: number,
  doubtM: number,
): Recording {
  const { firstOfEpoch, kind, satellite, value, standing } = recording.measurements;
  const first = startOfCycles(recording, last, CYCLES + SPARE_CYCLES);
  const [from, to] = [firstOfEpoch[first], firstOfEpoch[last + 1]];
  const kept = value.slice(from, to).map((each, i) => (standing?.[from + i] ? NaN : each));
  const hearings = new Map<string, number>();
  for (let index = to - 1; index >= from; index--) {
    if (Number.isNaN(kept[index - from]) || kind[index] === MeasurementKind.turnRate) continue;
    const key = `${satellite[index]}/${kind[index]}`;
    const heard = (hearings.get(key) ?? 0) + 1;
    hearings.set(key, heard);
    if (heard > CYCLES) kept[index - from] = NaN;
  }

  const { latRad, lonRad, heightM, clockBiasM, clockDriftMps } = estimates;
  const start = {
    ...recording.initialEstimate,
    position: { latRad: latRad[first], lonRad: lonRad[first], heightM: heightM[first] },
    velocityNedMps: readVelocityNed(vector(), estimates, first),
    clockBiasM: clockBiasM[first],
    clockDriftMps: clockDriftMps[first],
  };
  const stretch = stretchOf(recording, first, last + 1, loosened(start, LOOSENESS * doubtM));
  return { ...stretch, measurements: { ...stretch.measurements, value: kept } };
}
