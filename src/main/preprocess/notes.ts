/** What is said of real observations: what was left out, or why nothing can be solved. */
import { InputError } from '@shared/errors';
import { counted, listed } from '@shared/format';
import type { BroadcastRecord } from '../gnss/observations';
import {
  isSound,
  MeasurementKind,
  ObservationStatus,
  type Measurements,
  type Recording,
} from '@shared/run/receiver';
import { referenceGpsS } from '@shared/scenario/skyFacts';
import { utcMsAt } from '@shared/time/gpsTime';
import { utcText } from '@shared/time/utc';
import { FIX_UNKNOWNS } from '../gnss/lineFit';
import type { SurveyedEpoch } from './survey';

const CAUSES: [standing: number, cause: string][] = [
  [ObservationStatus.noEphemeris, 'for want of an ephemeris for their time'],
  [ObservationStatus.unhealthy, 'as unhealthy'],
  [ObservationStatus.outlier, 'as far from what the others say: a wrong range, or a wrong orbit'],
];

export function notesOn(
  { measurements, satellites }: Recording,
  facts: {
    clockSteps: number;
    clockResets: number;
    usesDoppler: boolean;
    lacksIonosphere: boolean;
  },
): string[] {
  const { kind, standing, satellite } = measurements;
  const notes = CAUSES.flatMap(([code, cause]) => {
    const owners = satellite.filter(
      (_, i) => kind[i] === MeasurementKind.range && standing?.[i] === code,
    );
    const ids = [...new Set(owners)].map((each) => satellites[each].id).sort();
    return owners.length > 0
      ? `Left out ${counted(owners.length, 'range')} of ${listed(ids, 'and')} ${cause}.`
      : [];
  });
  const wildRates = standing?.filter(
    (code, i) => kind[i] === MeasurementKind.rangeRate && code !== standing[i - 1],
  );
  if (wildRates?.length) {
    notes.push(`Left out ${counted(wildRates.length, 'Doppler value')} that fit no velocity.`);
  }
  if (facts.clockSteps > 0) {
    notes.push(
      `Took out ${counted(facts.clockSteps, 'step')} of whole milliseconds in the receiver’s clock.`,
    );
  }
  if (facts.clockResets > 0) {
    notes.push(`Took out ${counted(facts.clockResets, 'reset')} of the receiver’s clock.`);
  }
  if (!facts.usesDoppler) notes.push('The Doppler fits no velocity, and was left out.');
  if (facts.lacksIonosphere) {
    notes.push(
      'The navigation data has no ionosphere terms, so only the night’s delay is taken out; by day heights may be several metres high.',
    );
  }
  return notes;
}

/** From the earliest to the latest, in any order. */
export function spanText(timesGpsS: readonly number[]): string {
  const firstGpsS = timesGpsS.reduce((a, b) => Math.min(a, b));
  const lastGpsS = timesGpsS.reduce((a, b) => Math.max(a, b));
  return `${utcText(utcMsAt(firstGpsS))} to ${utcText(utcMsAt(lastGpsS))}`;
}

function noPositionError(epochs: { gpsS: number }[], rest: string): InputError {
  const span = spanText(epochs.map(({ gpsS }) => gpsS));
  return new InputError(`no position can be computed: the observations run from ${span}, ${rest}`);
}

/** `otherTimesGpsS` are those of the records that the navigation data does have. */
export function noGpsError(epochs: { gpsS: number }[], otherTimesGpsS: number[]): InputError {
  const others =
    otherTimesGpsS.length > 0
      ? `only other records, from ${spanText(otherTimesGpsS)}`
      : 'nor any other record';
  return noPositionError(
    epochs,
    `and the navigation data has no GPS ephemeris (LNAV), ${others}; give a GPS or mixed file of that day`,
  );
}

export function noFixError(epochs: SurveyedEpoch[], records: BroadcastRecord[]): InputError {
  if (records.length === 0) return noGpsError(epochs, []);
  const span = spanText(records.map(({ ephemeris }) => referenceGpsS(ephemeris)));
  return noPositionError(epochs, `and the GPS ephemerides from ${span}. ${causeOfNoFix(epochs)}`);
}

/** A filter would give positions without any fix, but only by carrying its first guess along. */
export function checkMask(measurements: Measurements, maskDeg: number): void {
  const most = soundRangeCounts(measurements).reduce((a, b) => Math.max(a, b));
  if (most >= FIX_UNKNOWNS) return;
  throw new InputError(
    `no epoch has a fix: that takes 4 sound satellites above the mask of ${maskDeg}°, and the most at once is ${most}; lower the mask`,
  );
}

/** For each epoch. */
export function soundRangeCounts(measurements: Measurements): Uint32Array {
  const { firstOfEpoch, kind } = measurements;
  return firstOfEpoch.subarray(1).map((end, epoch) => {
    let count = 0;
    for (let i = firstOfEpoch[epoch]; i < end; i++) {
      if (kind[i] === MeasurementKind.range && isSound(measurements, i)) count++;
    }
    return count;
  });
}

function causeOfNoFix(epochs: SurveyedEpoch[]): string {
  const most = (count: (epoch: SurveyedEpoch) => number): number =>
    epochs.reduce((best, each) => Math.max(best, count(each)), 0);
  const heard = most((epoch) => epoch.heard.length);
  if (heard < 4) return `GPS satellites heard at once: at most ${heard}, and a fix takes 4.`;
  const usable = most((epoch) => epoch.heard.filter(({ source }) => source).length);
  if (usable >= 4) return 'The ranges fit no place on Earth.';
  const share =
    usable === 0
      ? 'None of the satellites heard has'
      : `At most ${usable} of the satellites heard at once have`;
  return `${share} a healthy, current one, and a fix takes 4; give navigation data for that time.`;
}
