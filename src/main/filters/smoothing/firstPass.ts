import { floorIndex } from '@shared/numbers';
import { MeasurementKind, type FilterInput } from '../filterInput';
import { MAX_CONSECUTIVE_REJECTIONS, Usage } from '@shared/run/solution';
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
export function firstPass(input: FilterInput, design: ImmDesign, cache?: FilterCache): ImmPass {
  const { firstOfEpoch, value } = input.measurements;
  const first = runImm(input, design, cache);
  // A real fault is mostly a reflection, which comes at once and leaves no mark before it.
  if (input.errorSigmas) return first;
  const { innovations, divergence } = first.estimates;
  const faults = suspectsOf(input, innovations.usage).filter((suspect) =>
    canBeSpared(suspect, input, innovations.usage),
  );
  if (faults.length === 0 || divergence) return first;

  const leftOut: number[] = [];
  for (const { source, startS, endS } of faults) {
    const from = firstOfEpoch[floorIndex(input.timeS, startS - FAULT_LEAD_S)];
    const to = firstOfEpoch[floorIndex(input.timeS, endS) + 1];
    for (let index = from; index < to; index++) {
      if (input.measurements.source[index] === source) leftOut.push(index);
    }
  }
  const sound = value.slice();
  for (const index of leftOut) sound[index] = NaN;
  const second = runImm(
    { ...input, measurements: { ...input.measurements, value: sound } },
    design,
  );
  for (const index of leftOut) second.estimates.innovations.usage[index] = Usage.rejected;
  return second.estimates.divergence ? first : second;
}

/** Whether the others check each other, from where it would be left out to where it was barred. */
function canBeSpared({ source, startS }: Suspect, input: FilterInput, usage: Uint8Array): boolean {
  const { timeS, measurements } = input;
  const indexAt = (atS: number): number => measurements.firstOfEpoch[floorIndex(timeS, atS)];
  for (let fromS = Math.max(timeS[0], startS - FAULT_LEAD_S); fromS <= startS; fromS += HEARING_S) {
    const others = new Set<number>();
    for (let index = indexAt(fromS); index < indexAt(fromS + HEARING_S); index++) {
      const isWitness = measurements.kind[index] !== MeasurementKind.turnRate;
      if (isWitness && usage[index] !== Usage.lost) others.add(input.measurements.source[index]);
    }
    others.delete(source);
    // In an outage only the altimeter is heard, and nothing is lost by leaving a satellite out.
    if (others.size > 1 && others.size <= FIX_SOURCES) return false;
  }
  return true;
}

interface Suspect {
  source: number;
  startS: number;
  endS: number;
  rejected: number;
}

function suspectsOf({ timeS, measurements }: FilterInput, usage: Uint8Array): Suspect[] {
  const { firstOfEpoch, kind, source } = measurements;
  const runs: Suspect[] = [];
  const open = new Map<number, Suspect>();
  timeS.forEach((nowS, epoch) => {
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      if (kind[index] === MeasurementKind.pseudorangeRate) continue;
      const id = source[index];
      if (usage[index] === Usage.used) open.delete(id);
      if (usage[index] !== Usage.rejected) continue;

      const run = open.get(id) ?? { source: id, startS: nowS, endS: nowS, rejected: 0 };
      if (run.rejected++ === 0) runs.push(run);
      run.endS = nowS;
      open.set(id, run);
    }
  });
  return runs.filter(({ rejected }) => rejected > MAX_CONSECUTIVE_REJECTIONS);
}
