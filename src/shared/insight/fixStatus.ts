/**
 * Which satellites a filter has in use at each epoch, and so whether it has a fix or coasts. This
 * follows from the measurements that it used, whereas a run's geometry is of all that are in view.
 */
import { readsAltimeterAt, satelliteOfRow, type Receiver } from '../run/receiver';
import { roverOf, type Fault, type Run } from '../run/run';
import { FixStatus, Usage, type Innovations, type Solution } from '../run/solution';
import { FIX_UNKNOWNS } from '../sky/dilution';
import { inViewAt } from './skyView';

type TrackWithInnovations = Pick<Solution, 'track' | 'innovations'>;

export interface SourcesInUse {
  /** These are the satellites' ids. */
  satellites: Set<string>;
  hasAltimeter: boolean;
}

/** The `FixStatus` of a filter's solution at each epoch. */
export function fixStatusOf(run: Run, estimates: TrackWithInnovations): Uint8Array {
  const status = new Uint8Array(run.timeS.length).fill(FixStatus.none);
  forEachEpochInUse(run, estimates, (epoch, { satellites, hasAltimeter }) => {
    if (Number.isNaN(estimates.track.latRad[epoch])) return;
    const hasFix = satellites.size + Number(hasAltimeter) >= FIX_UNKNOWNS;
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
  { track, innovations }: TrackWithInnovations,
  visit: (epoch: number, inUse: SourcesInUse) => void,
): void {
  const rover = roverOf(run);
  if (!rover || !innovations) return;
  const { isSequential, observations } = rover;
  const { usage } = innovations.pseudorange;
  const outages = (run.knownEvents?.faults ?? []).filter(({ kind }) => kind === 'outage');
  const aboutToSet = new Set<string>();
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
      if (!isSequential) continue;

      // One lost slot is no loss of lock, if the same signal is used in its next slot.
      const isLoneLoss = usage[row] === Usage.lost && usage[nextRowOf(rover, row)] === Usage.used;
      if (usage[row] !== Usage.used && !isLoneLoss) inUse.satellites.delete(id);
      if (isNearEndOfPass(rover, row)) aboutToSet.add(id);
    }
    if (readsAltimeterAt(rover, epoch) && !isLoneAltimeterLoss(rover, innovations, epoch)) {
      inUse.hasAltimeter = innovations.altitude?.usage[epoch] === Usage.used;
    }
    // A satellite that sets, or whose signal an outage takes, is lost without waiting for its slot.
    if (isSequential && outages.some((outage) => isDuring(outage, run.timeS, epoch))) {
      inUse.satellites.clear();
    }
    for (const id of aboutToSet) {
      if (isInView(run, id, epoch)) continue;
      inUse.satellites.delete(id);
      aboutToSet.delete(id);
    }
    visit(epoch, inUse);
  }
}

/** The next row that has the same signal, or −1. */
function nextRowOf({ observations: { signal } }: Receiver, row: number): number {
  return signal.indexOf(signal[row], row + 1);
}

/**
 * A satellite has a slot in each cycle at whose start it is in view, so only one that misses either of
 * the next two cycles can set before its next slot. This saves working out every elevation.
 */
function isNearEndOfPass(rover: Receiver, row: number): boolean {
  const nextRow = nextRowOf(rover, row);
  const rowAfter = nextRow < 0 ? -1 : nextRowOf(rover, nextRow);
  return rowAfter < 0 || rowAfter - row > 2 * rover.signals.length;
}

/** A fault that outlasts the run is cut at the run's last epoch, and holds there too. */
function isDuring({ startS, endS }: Fault, timeS: Float64Array, epoch: number): boolean {
  return timeS[epoch] >= startS && (timeS[epoch] < endS || endS === timeS[timeS.length - 1]);
}

function isInView(run: Run, id: string, epoch: number): boolean {
  return inViewAt(run, epoch).some(({ satellite }) => run.sky?.satellites[satellite].id === id);
}

function isLoneAltimeterLoss(rover: Receiver, { altitude }: Innovations, epoch: number): boolean {
  if (!rover.isSequential || altitude?.usage[epoch] !== Usage.lost) return false;
  let next = epoch + 1;
  while (next < rover.timeS.length && !readsAltimeterAt(rover, next)) next++;
  return altitude.usage[next] === Usage.used;
}
