import { floorIndex } from '@shared/numbers';
import { MAX_CONSECUTIVE_REJECTIONS, Usage } from '@shared/run/solution';
import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import { GYRO, MeasurementKind, withoutMeasurements, type FilterInput } from '../filterInput';
import { runImm, type ImmCache, type ImmDesign, type ImmPass } from '../imm/immFilter';

/** A fault is found only once it has grown, so its source is left out from this long before. */
const FAULT_LEAD_S = 600;
/** Even a receiver with one channel measures every source within this time. */
const REDUNDANCY_WINDOW_S = 60;

/** An unbroken run of rejections of one source, from the time of its first to that of its last. */
interface ConsecutiveRejections {
  source: number;
  startS: number;
  endS: number;
  rejections: number;
}

/**
 * The smoother's first pass is the IMM filter. If that excludes a source which can be spared, it is run
 * again without the source, so that the fault leaves no trace. What is left out counts as rejected.
 */
export function firstPass(input: FilterInput, design: ImmDesign, cache?: ImmCache): ImmPass {
  const first = runImm(input, design, cache);
  const { innovations, divergence } = first.output;
  // Observations with σs for multipath are mostly excluded for multipath, which starts abruptly, and so
  // has done no harm before it is found.
  if (input.errorSigmas || divergence) return first;
  const exclusions = exclusionsOf(input, innovations.usage).filter((exclusion) =>
    canBeSpared(exclusion, input, innovations.usage),
  );
  if (exclusions.length === 0) return first;

  const { timeS, measurements } = input;
  const leftOut: number[] = [];
  for (const { source, startS, endS } of exclusions) {
    const from = measurements.firstOfEpoch[floorIndex(timeS, startS - FAULT_LEAD_S)];
    const to = measurements.firstOfEpoch[floorIndex(timeS, endS) + 1];
    for (let index = from; index < to; index++) {
      if (measurements.source[index] === source) leftOut.push(index);
    }
  }
  const second = runImm(withoutMeasurements(input, leftOut), design);
  for (const index of leftOut) second.output.innovations.usage[index] = Usage.rejected;
  return second.output.divergence ? first : second;
}

/** A satellite is judged by its pseudoranges alone. */
function exclusionsOf(
  { timeS, measurements }: FilterInput,
  usage: Uint8Array,
): ConsecutiveRejections[] {
  const runs: ConsecutiveRejections[] = [];
  const unfinished = new Map<number, ConsecutiveRejections>();
  const { firstOfEpoch, kind } = measurements;
  timeS.forEach((nowS, epoch) => {
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      if (kind[index] === MeasurementKind.pseudorangeRate) continue;
      const source = measurements.source[index];
      if (usage[index] === Usage.used) unfinished.delete(source);
      if (usage[index] !== Usage.rejected) continue;

      const run = unfinished.get(source) ?? { source, startS: nowS, endS: nowS, rejections: 0 };
      if (run.rejections++ === 0) runs.push(run);
      run.endS = nowS;
      unfinished.set(source, run);
    }
  });
  return runs.filter(({ rejections }) => rejections > MAX_CONSECUTIVE_REJECTIONS);
}

/** Whether the other sources are redundant throughout the lead time before the exclusion. */
function canBeSpared(
  { source, startS }: ConsecutiveRejections,
  input: FilterInput,
  usage: Uint8Array,
): boolean {
  const { timeS, measurements } = input;
  const indexAt = (atS: number): number => measurements.firstOfEpoch[floorIndex(timeS, atS)];
  const leadStartS = Math.max(timeS[0], startS - FAULT_LEAD_S);
  for (let fromS = leadStartS; fromS <= startS; fromS += REDUNDANCY_WINDOW_S) {
    const others = new Set<number>();
    for (let index = indexAt(fromS); index < indexAt(fromS + REDUNDANCY_WINDOW_S); index++) {
      if (usage[index] !== Usage.lost) others.add(measurements.source[index]);
    }
    others.delete(source);
    others.delete(GYRO);
    // In an outage there is only the altimeter, and nothing is lost by leaving a satellite out.
    if (others.size > 1 && others.size <= FIX_UNKNOWNS) return false;
  }
  return true;
}
