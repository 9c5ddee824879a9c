/** What the user is told about real observations: what was left out, or why nothing can be solved. */
import { InputError } from '@shared/errors';
import { counted, listed } from '@shared/format';
import {
  ObservationStatus,
  validPseudorangeCounts,
  type Observations,
  type Receiver,
} from '@shared/run/receiver';
import { referenceGpsS } from '@shared/scenario/skyFacts';
import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import { gpsSpanText } from '@shared/time/gpsTime';
import type { BroadcastRecord } from '../gnss/observations';
import { hasEphemeris, type EpochSolution } from './epochSolutions';
import type { ClockHistory } from './receiverClock';

const CAUSES: [status: number, cause: string][] = [
  [ObservationStatus.noEphemeris, 'with no ephemeris for their time'],
  [ObservationStatus.unhealthy, 'as unhealthy'],
  [
    ObservationStatus.outlier,
    'as inconsistent with the others: the measurement or the orbit is wrong',
  ],
];

export function notesOn(
  { observations, signals }: Receiver,
  { stepCount, resetCount }: ClockHistory,
  facts: { usesDoppler: boolean; lacksIonosphere: boolean },
): string[] {
  const { signal, status, rateStatus } = observations;
  const notes = CAUSES.flatMap(([wanted, cause]) => {
    const leftOut = signal.filter((_, row) => status[row] === wanted);
    if (leftOut.length === 0) return [];
    const ids = new Set(Array.from(leftOut, (index) => signals[index].satellite));
    const satellites = listed([...ids].sort(), 'and');
    return `Left out ${counted(leftOut.length, 'pseudorange')} of ${satellites} ${cause}.`;
  });
  const rateOutliers = rateStatus.filter((each, row) => each !== status[row]).length;
  if (rateOutliers > 0) {
    notes.push(`Left out ${counted(rateOutliers, 'Doppler value')} that fit no velocity.`);
  }
  if (stepCount > 0) {
    notes.push(
      `Took out ${counted(stepCount, 'step')} of whole milliseconds in the receiver’s clock.`,
    );
  }
  if (resetCount > 0) {
    notes.push(`Took out ${counted(resetCount, 'reset')} of the receiver’s clock.`);
  }
  if (!facts.usesDoppler) notes.push('The Doppler fits no velocity, and was left out.');
  if (facts.lacksIonosphere) {
    notes.push(
      'The navigation data has no ionosphere terms, so only the night’s delay is taken out; by day heights may be several metres high.',
    );
  }
  return notes;
}

/**
 * With no fix at all, a filter would still give positions, but only by propagating its initial
 * estimate.
 */
export function checkMask(observations: Observations, maskDeg: number): void {
  const maxValid = validPseudorangeCounts(observations).reduce((a, b) => Math.max(a, b));
  if (maxValid >= FIX_UNKNOWNS) return;
  throw new InputError(
    `no epoch has a fix: that takes ${FIX_UNKNOWNS} usable satellites above the mask of ${maskDeg}°, and the most at once is ${maxValid}; lower the mask`,
  );
}

/** `otherTimesGpsS` are the times of the records that the navigation data does have. */
export function noGpsError(epochs: { gpsS: number }[], otherTimesGpsS: number[]): InputError {
  const others =
    otherTimesGpsS.length > 0
      ? `only other records, from ${gpsSpanText(otherTimesGpsS)}`
      : 'nor any other record';
  return noPositionError(
    epochs,
    `and the navigation data has no GPS ephemeris (LNAV), ${others}; give a GPS or mixed file of that day`,
  );
}

export function noFixError(epochs: EpochSolution[], records: BroadcastRecord[]): InputError {
  if (records.length === 0) return noGpsError(epochs, []);
  const span = gpsSpanText(records.map(({ ephemeris }) => referenceGpsS(ephemeris)));
  return noPositionError(epochs, `and the GPS ephemerides from ${span}. ${causeOfNoFix(epochs)}`);
}

function noPositionError(epochs: { gpsS: number }[], rest: string): InputError {
  const span = gpsSpanText(epochs.map(({ gpsS }) => gpsS));
  return new InputError(`no position can be computed: the observations run from ${span}, ${rest}`);
}

function causeOfNoFix(epochs: EpochSolution[]): string {
  const maxOf = (count: (epoch: EpochSolution) => number): number =>
    epochs.reduce((max, each) => Math.max(max, count(each)), 0);
  const tracked = maxOf(({ signals }) => signals.length);
  if (tracked < FIX_UNKNOWNS) {
    return `GPS satellites tracked at once: at most ${tracked}, and a fix takes ${FIX_UNKNOWNS}.`;
  }
  const usable = maxOf(({ signals }) => signals.filter(hasEphemeris).length);
  if (usable >= FIX_UNKNOWNS) return 'The pseudoranges fit no position on Earth.';
  const share =
    usable === 0
      ? 'None of the satellites tracked has'
      : `At most ${usable} of the satellites tracked at once have`;
  return `${share} a healthy, current one, and a fix takes ${FIX_UNKNOWNS}; give navigation data for that time.`;
}
