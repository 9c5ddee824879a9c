/** Some converters write UTC where RINEX has GPS time, which puts each satellite 70 km out. */
import type { BroadcastRecord, ObservedEpoch } from '../gnss/observations';
import { gpsSecondsOfCalendar, utcMsAt } from '@shared/time/gpsTime';
import { FIX_UNKNOWNS } from '../gnss/lineFit';
import { survey } from './survey';

const SAMPLES = 10;

/** The leap seconds to add to the epochs' times, if the ranges fit with them and not without; else 0. */
export function missingLeapSeconds(epochs: ObservedEpoch[], records: BroadcastRecord[]): number {
  const stride = Math.ceil(epochs.length / SAMPLES);
  const samples = epochs.filter((_, i) => i % stride === 0);
  if (countCheckedFixes(samples, records) > 0) return 0;

  const wholeGpsS = Math.round(epochs[0].gpsS);
  const leapS = wholeGpsS - gpsSecondsOfCalendar(utcMsAt(wholeGpsS));
  return 2 * countCheckedFixes(delayed(samples, leapS), records) > samples.length ? leapS : 0;
}

export function delayed(epochs: ObservedEpoch[], byS: number): ObservedEpoch[] {
  return epochs.map((epoch) => ({ ...epoch, gpsS: epoch.gpsS + byS }));
}

/** Four ranges fit at any time, and so may a few that are picked from more. */
function countCheckedFixes(epochs: ObservedEpoch[], records: BroadcastRecord[]): number {
  const checked = [...survey(epochs, records)].filter(
    ({ fix, heard }) =>
      fix?.blunders.length === 0 && heard.filter(({ source }) => source).length > FIX_UNKNOWNS,
  );
  return checked.length;
}
