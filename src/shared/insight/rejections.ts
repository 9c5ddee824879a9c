import { MeasurementKind, type Recording } from '../run/receiver';
import { Usage, type Solution } from '../run/solution';

/** After so many rejections in a row, a filter either bars the source or takes it back. */
export const MAX_CONSECUTIVE_REJECTIONS = 6;

/** A source whose measurements a filter kept rejecting. */
export interface Suspect {
  /** A satellite's name, "altimeter" or "gyro". */
  source: string;
  /** The first and the last that were rejected. */
  startS: number;
  endS: number;
  rejected: number;
}

export function sourceOf({ measurements, satellites }: Recording, index: number): string {
  const kind = measurements.kind[index];
  if (kind === MeasurementKind.altitude) return 'altimeter';
  if (kind === MeasurementKind.turnRate) return 'gyro';
  return satellites[measurements.satellite[index]].id;
}

/** In order of time. A satellite is judged by its ranges. */
export function suspectsOf(recording: Recording, { fate }: Solution['residuals']): Suspect[] {
  if (!fate.includes(Usage.rejected)) return [];
  const { firstOfEpoch, kind } = recording.measurements;
  const runs: Suspect[] = [];
  const open = new Map<string, Suspect>();
  recording.timeS.forEach((timeS, epoch) => {
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      if (kind[index] === MeasurementKind.rangeRate) continue;
      const source = sourceOf(recording, index);
      if (fate[index] === Usage.used) open.delete(source);
      if (fate[index] !== Usage.rejected) continue;

      const run = open.get(source) ?? { source, startS: timeS, endS: timeS, rejected: 0 };
      if (run.rejected++ === 0) runs.push(run);
      run.endS = timeS;
      open.set(source, run);
    }
  });
  return runs.filter(({ rejected }) => rejected > MAX_CONSECUTIVE_REJECTIONS);
}
