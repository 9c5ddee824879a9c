/** What is said of real observations: what was left out, or why nothing can be solved. */
import { InputError } from '@shared/errors';
import { counted, listed } from '@shared/format';
import type { BroadcastRecord } from '@shared/observations';
import { MeasurementKind, Standing, type Recording } from '@shared/run/recording';
import { referenceGpsS } from '@shared/scenario/skyFacts';
import { utcMsAt } from '@shared/time/gpsTime';
import { utcText } from '@shared/time/utc';
import type { SurveyedEpoch } from './survey';

const CAUSES: [standing: number, cause: string][] = [
  [Standing.noEphemeris, 'for want of an ephemeris within two hours'],
  [Standing.unhealthy, 'as unhealthy'],
  [Standing.blunder, 'as far from what the others say: a wrong range, or a wrong orbit'],
];

export function notesOn(
  { measurements, satellites }: Recording,
  facts: { clockSteps: number; usesDoppler: boolean; lacksIonosphere: boolean },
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
  if (facts.clockSteps > 0) {
    notes.push(
      `Took out ${counted(facts.clockSteps, 'step')} of whole milliseconds in the receiver’s clock.`,
    );
  }
  if (!facts.usesDoppler) notes.push('The Doppler fits no velocity, and was left out.');
  if (facts.lacksIonosphere) {
    notes.push(
      'The navigation data has no ionosphere terms, so only the night’s delay is taken out; by day heights may be several metres high.',
    );
  }
  return notes;
}

function spanText(timesGpsS: number[]): string {
  const [first, last] = [Math.min, Math.max].map((pick) =>
    utcText(utcMsAt(timesGpsS.reduce((a, b) => pick(a, b)))),
  );
  return `${first} to ${last}`;
}

export function noFixError(epochs: SurveyedEpoch[], records: BroadcastRecord[]): InputError {
  const observed = `the observations run from ${spanText(epochs.map(({ gpsS }) => gpsS))}`;
  if (records.length === 0) {
    return new InputError(
      `no position can be computed: ${observed}, and the navigation data has no GPS ephemeris of any time; give a GPS or mixed file of that day`,
    );
  }
  const spans = `${observed}, and the GPS ephemerides from ${spanText(records.map(({ ephemeris }) => referenceGpsS(ephemeris)))}`;
  const most = (count: (epoch: SurveyedEpoch) => number): number =>
    epochs.reduce((best, each) => Math.max(best, count(each)), 0);
  const heard = most((epoch) => epoch.heard.length);
  const usable = most((epoch) => epoch.heard.filter(({ source }) => source).length);
  let cause = 'The ranges fit no place on Earth.';
  if (usable < 4)
    cause = `At most ${usable} of the satellites heard at once have a healthy, current one, and a fix takes 4; give navigation data for that time.`;
  if (heard < 4) cause = `At most ${heard} GPS satellites are heard at once, and a fix takes 4.`;
  return new InputError(`no position can be computed: ${spans}. ${cause}`);
}
