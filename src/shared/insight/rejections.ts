/**
 * Finds, from what a filter did with each measurement, when its fault detection excluded a source.
 */
import { satelliteOfRow, type Receiver } from '../run/receiver';
import { MAX_CONSECUTIVE_REJECTIONS, Usage, type Innovations } from '../run/solution';
import type { Exclusion } from '../run/summary';

/**
 * A source counts as excluded when more than `MAX_CONSECUTIVE_REJECTIONS` of its measurements are
 * rejected with none used between them. A satellite is judged by its pseudoranges, and not by their
 * rates. The exclusions are in the order of their starts.
 */
export function exclusionsOf(receiver: Receiver, innovations: Innovations): Exclusion[] {
  const { pseudorange, altitude, turnRate } = innovations;
  const hasRejections = [pseudorange, altitude, turnRate].some((columns) =>
    columns?.usage.includes(Usage.rejected),
  );
  if (!hasRejections) return [];

  const candidates: Exclusion[] = [];
  const ongoing = new Map<string, Exclusion>();
  const note = (source: string, usage: number, timeS: number): void => {
    if (usage === Usage.used) ongoing.delete(source);
    if (usage !== Usage.rejected) return;
    const candidate = ongoing.get(source) ?? { source, startS: timeS, endS: timeS, rejected: 0 };
    if (candidate.rejected === 0) candidates.push(candidate);
    candidate.rejected++;
    candidate.endS = timeS;
    ongoing.set(source, candidate);
  };

  const { firstOfEpoch } = receiver.observations;
  receiver.timeS.forEach((timeS, epoch) => {
    for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
      note(satelliteOfRow(receiver, row), pseudorange.usage[row], timeS);
    }
    if (altitude) note('altimeter', altitude.usage[epoch], timeS);
    if (turnRate) note('gyro', turnRate.usage[epoch], timeS);
  });
  return candidates.filter(({ rejected }) => rejected > MAX_CONSECUTIVE_REJECTIONS);
}
