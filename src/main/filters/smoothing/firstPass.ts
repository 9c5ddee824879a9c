import { sourceOf, suspectsOf, type Suspect } from '@shared/insight/rejections';
import { floorIndex } from '@shared/numbers';
import { MeasurementKind, type Recording } from '@shared/run/receiver';
import { Usage } from '@shared/run/solution';
import { runImm, type ImmDesign } from '../imm/immFilter';
import { FIX_SOURCES } from '../imm/inquiry';
import type { ImmPass, FilterCache } from '../filterCache';

/** A fault is found only once it has grown, so its source is left out from this long before. */
const FAULT_LEAD_S = 600;
/** Long enough to hear every source. */
const HEARING_S = 60;

/**
 * The multiple model filter. If it bars a source that can be spared, it is run again without it, so
 * that the fault leaves no mark. What is left out counts as rejected.
 */
export function firstPass(
  recording: Recording,
  design: ImmDesign,
  workings?: FilterCache,
): ImmPass {
  const { firstOfEpoch, value } = recording.measurements;
  const first = runImm(recording, design, workings);
  // A real fault is mostly a reflection, which comes at once and leaves no mark before it.
  if (recording.measurements.reductions) return first;
  const { residuals, divergence } = first.estimates;
  const faults = suspectsOf(recording, residuals).filter((suspect) =>
    canBeSpared(suspect, recording, residuals.fate),
  );
  if (faults.length === 0 || divergence) return first;

  const leftOut: number[] = [];
  for (const { source, startS, endS } of faults) {
    const from = firstOfEpoch[floorIndex(recording.timeS, startS - FAULT_LEAD_S)];
    const to = firstOfEpoch[floorIndex(recording.timeS, endS) + 1];
    for (let index = from; index < to; index++) {
      if (sourceOf(recording, index) === source) leftOut.push(index);
    }
  }
  const sound = value.slice();
  for (const index of leftOut) sound[index] = NaN;
  const second = runImm(
    { ...recording, measurements: { ...recording.measurements, value: sound } },
    design,
  );
  for (const index of leftOut) second.estimates.residuals.fate[index] = Usage.rejected;
  return second.estimates.divergence ? first : second;
}

/** Whether the others check each other, from where it would be left out to where it was barred. */
function canBeSpared({ source, startS }: Suspect, recording: Recording, fate: Uint8Array): boolean {
  const { timeS, measurements } = recording;
  const indexAt = (atS: number): number => measurements.firstOfEpoch[floorIndex(timeS, atS)];
  for (let fromS = Math.max(timeS[0], startS - FAULT_LEAD_S); fromS <= startS; fromS += HEARING_S) {
    const others = new Set<string>();
    for (let index = indexAt(fromS); index < indexAt(fromS + HEARING_S); index++) {
      const isWitness = measurements.kind[index] !== MeasurementKind.turnRate;
      if (isWitness && fate[index] !== Usage.lost) others.add(sourceOf(recording, index));
    }
    others.delete(source);
    // In an outage only the altimeter is heard, and nothing is lost by leaving a satellite out.
    if (others.size > 1 && others.size <= FIX_SOURCES) return false;
  }
  return true;
}
