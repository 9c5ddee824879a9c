/**
 * What a receiver reports beside a position: whether it is a fix, the satellites in use, and their
 * DOPs. These follow from the measurements that the filter used, whereas a run's `geometry` is of
 * every satellite in view, heard or not.
 */
import { skyTracksOf } from '@shared/insight/skyView';
import { MeasurementKind, NO_SATELLITE, type Measurements } from '@shared/run/receiver';
import type { Run } from '@shared/run/run';
import { Usage, type Solution } from '@shared/run/solution';
import { dilutionOfPrecision } from '@shared/sky/dilution';
import type { LookAngles } from '@shared/sky/sky';
import { isDuring } from '../../sim/faults';

const SATELLITES_FOR_3D = 4;

export interface FixReport {
  /** A 2-D fix takes its height from the altimeter. With none, a filter coasts on its motion model. */
  type: 'none' | '2d' | '3d';
  /** The ids of the satellites in use. */
  satellites: string[];
  /** Each is NaN where there is no fix. */
  gdop: number;
  pdop: number;
  hdop: number;
  vdop: number;
}

/** One for each epoch. */
export function fixReportsOf(run: Run, solution: Solution): FixReport[] {
  const { timeS, measurements, satellites } = run.recording;
  const { firstOfEpoch, kind, satellite } = measurements;
  const hasOneChannel = run.scenario?.receiver.channels === 'one';
  const outages = run.scenario?.faults.outages ?? [];
  const skyTracks = satellites.map(({ id }) => skyTracksOf(run).find((each) => each.id === id));
  /** Satellites by their index in the recording, and NO_SATELLITE for the altimeter. */
  const inUse = new Set<number>();

  return Array.from(timeS, (atS, epoch) => {
    // One channel hears one source an epoch, so there a source stays in use until its next slot.
    if (!hasOneChannel || Number.isNaN(solution.states.latRad[epoch])) inUse.clear();
    for (let i = firstOfEpoch[epoch]; i < firstOfEpoch[epoch + 1]; i++) {
      if (kind[i] !== MeasurementKind.range && kind[i] !== MeasurementKind.altitude) continue;
      const { fate } = solution.residuals;
      if (fate[i] === Usage.used) inUse.add(satellite[i]);
      else if (!hasOneChannel || !isLoneLoss(measurements, fate, i)) inUse.delete(satellite[i]);
    }

    const isOut = outages.some((outage) => isDuring(outage, atS));
    const directions = new Map<string, LookAngles>();
    skyTracks.forEach((track, source) => {
      if (!track || !inUse.has(source)) return;
      const elevationRad = track.elevationRad[epoch];
      // A satellite that sets, or whose signal an outage takes, is lost without waiting for its slot.
      const hasSet = hasOneChannel && elevationRad < run.sky.maskRad;
      if (hasSet || isOut) inUse.delete(source);
      else directions.set(track.id, { azimuthRad: track.azimuthRad[epoch], elevationRad });
    });
    return statusOf(directions, inUse.has(NO_SATELLITE));
  });
}

/** One lost slot is no loss of lock, if the same source is used in its next slot. */
function isLoneLoss({ kind, satellite }: Measurements, fate: Uint8Array, index: number): boolean {
  if (fate[index] !== Usage.lost) return false;
  for (let next = index + 1; next < fate.length; next++) {
    const isSameSource = kind[next] === kind[index] && satellite[next] === satellite[index];
    if (isSameSource) return fate[next] === Usage.used;
  }
  return false;
}

function statusOf(directions: Map<string, LookAngles>, hasAltimeter: boolean): FixReport {
  const dop = dilutionOfPrecision([...directions.values()], hasAltimeter);
  const hdop = Math.hypot(dop.northDop, dop.eastDop);
  const typeOfFix = directions.size >= SATELLITES_FOR_3D ? '3d' : '2d';
  return {
    type: Number.isNaN(dop.gdop) ? 'none' : typeOfFix,
    satellites: [...directions.keys()],
    gdop: dop.gdop,
    pdop: Math.hypot(hdop, dop.downDop),
    hdop,
    vdop: dop.downDop,
  };
}
