/**
 * Which satellites a filter has in use at each epoch, and so whether it has a fix or coasts. This
 * follows from the measurements that it used, whereas a run's geometry is of all that are in view.
 */
import { readsAltimeterAt, satelliteOfRow, type Receiver } from '../run/receiver';
import { roverOf, type Run } from '../run/run';
import { FixStatus, Usage, type Innovations, type Solution } from '../run/solution';
import { skyTracksOf } from './skyView';

/** A fix has three coordinates and a clock bias to find. */
const MEASUREMENTS_FOR_FIX = 4;

type Estimates = Pick<Solution, 'track' | 'innovations'>;

export interface SourcesInUse {
  /** These are the satellites' ids. */
  satellites: Set<string>;
  hasAltimeter: boolean;
}

/** The `FixStatus` of a filter's solution at each epoch. */
export function fixStatusOf(run: Run, estimates: Estimates): Uint8Array {
  const status = new Uint8Array(run.timeS.length).fill(FixStatus.none);
  forEachEpochInUse(run, estimates, (epoch, { satellites, hasAltimeter }) => {
    if (Number.isNaN(estimates.track.latRad[epoch])) return;
    const hasFix = satellites.size + Number(hasAltimeter) >= MEASUREMENTS_FOR_FIX;
    status[epoch] = hasFix ? FixStatus.single : FixStatus.coasting;
  });
  return status;
}

/**
 * A sequential receiver tracks one source an epoch, so there a source stays in use until its next
 * slot. What `visit` is given changes after it returns. A solution with no innovations is not visited.
 */
export function forEachEpochInUse(
  run: Run,
  { track, innovations }: Estimates,
  visit: (epoch: number, inUse: SourcesInUse) => void,
): void {
  const rover = roverOf(run);
  if (!rover || !innovations) return;
  const { isSequential, observations } = rover;
  const { usage } = innovations.pseudorange;
  const isUnavailable = isSequential ? unavailabilityOf(run) : undefined;
  const inUse: SourcesInUse = { satellites: new Set(), hasAltimeter: false };

  for (let epoch = 0; epoch < run.timeS.length; epoch++) {
    if (!isSequential || Number.isNaN(track.latRad[epoch])) {
      inUse.satellites.clear();
      inUse.hasAltimeter = false;
    }
    const endRow = observations.firstOfEpoch[epoch + 1];
    for (let row = observations.firstOfEpoch[epoch]; row < endRow; row++) {
      const id = satelliteOfRow(rover, row);
      if (usage[row] === Usage.used) inUse.satellites.add(id);
      else if (isSequential && !isLoneSignalLoss(rover, usage, row)) inUse.satellites.delete(id);
    }
    if (readsAltimeterAt(rover, epoch) && !isLoneAltimeterLoss(rover, innovations, epoch)) {
      inUse.hasAltimeter = innovations.altitude?.usage[epoch] === Usage.used;
    }
    if (isUnavailable) {
      for (const id of inUse.satellites) if (isUnavailable(id, epoch)) inUse.satellites.delete(id);
    }
    visit(epoch, inUse);
  }
}

/** A satellite that sets, or whose signal an outage takes, is lost without waiting for its slot. */
function unavailabilityOf(run: Run): (id: string, epoch: number) => boolean {
  const { timeS, sky, knownEvents } = run;
  const lastS = timeS[timeS.length - 1];
  const outages = (knownEvents?.faults ?? []).filter(({ kind }) => kind === 'outage');
  const elevationsRad = new Map(skyTracksOf(run).map(({ id, elevationRad }) => [id, elevationRad]));
  return (id, epoch) => {
    const nowS = timeS[epoch];
    // A fault that outlasts the run is cut at its last epoch.
    if (outages.some(({ startS, endS }) => nowS >= startS && (nowS < endS || endS === lastS))) {
      return true;
    }
    return sky !== undefined && (elevationsRad.get(id)?.[epoch] ?? NaN) < sky.maskRad;
  };
}

/** One lost slot is no loss of lock, if the same signal is used in its next slot. */
function isLoneSignalLoss({ observations }: Receiver, usage: Uint8Array, row: number): boolean {
  if (usage[row] !== Usage.lost) return false;
  const { signal } = observations;
  return usage[signal.indexOf(signal[row], row + 1)] === Usage.used;
}

function isLoneAltimeterLoss(rover: Receiver, { altitude }: Innovations, epoch: number): boolean {
  if (!rover.isSequential || altitude?.usage[epoch] !== Usage.lost) return false;
  let next = epoch + 1;
  while (next < rover.timeS.length && !readsAltimeterAt(rover, next)) next++;
  return altitude.usage[next] === Usage.used;
}
