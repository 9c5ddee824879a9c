/** Which of a satellite's ephemerides holds at a given time (IS-GPS-200, 20.3.4.4 and 20.3.4.5). */
import { WEEK_S } from '../time/gpsTime';
import type { Ephemeris } from './orbitElements';
import { referenceGpsS } from './skyFacts';

export const NORMAL_FIT_INTERVAL_H = 4;

/**
 * The control segment puts the time of ephemeris (toe) on a round time, but after an upload a few
 * steps of 16 s before one.
 */
const ROUND_TOE_S = 900;
/**
 * Times of transmission that are closer than this prove no order. Programs that merge files write
 * toe less two hours there, so that a new upload would seem to have been sent just before the set
 * that it replaces.
 */
const DISTINCT_TRANSMISSIONS_S = 120;
/** An epoch on the very edge of a fit interval is in it, whatever the receiver clock's error. */
const EDGE_S = 1;

function ephemerisAgeS(ephemeris: Ephemeris, gpsS: number): number {
  return Math.abs(gpsS - referenceGpsS(ephemeris));
}

/**
 * The ephemeris whose toe is nearest, and of two that are as near, the later in the list. The list
 * must not be empty.
 */
export function nearestEphemeris(ephemerides: readonly Ephemeris[], gpsS: number): Ephemeris {
  return ephemerides.reduce((best, each) =>
    ephemerisAgeS(each, gpsS) <= ephemerisAgeS(best, gpsS) ? each : best,
  );
}

/**
 * Chooses among one satellite's ephemerides whose fit interval holds `gpsS`. It takes the one of
 * the latest upload that is nearest in time, unless the set that the satellite was then sending
 * says that it is unhealthy.
 */
export function ephemerisAt(
  ephemerides: readonly Ephemeris[],
  gpsS: number,
): Ephemeris | undefined {
  const fitting = ephemerides.filter((each) => isInFitInterval(each, gpsS));
  if (fitting.length < 2) return fitting.at(0);

  const sent = fitting.filter((each) => !(transmissionGpsS(each) > gpsS));
  const onAir = newestOf(sent);
  if (onAir && !onAir.isHealthy) return onAir;

  // A fresh prediction is better even before it is sent, unless the orbit or clock was changed.
  const mayLookAhead = !onAir || fitting.every(({ isHealthy }) => isHealthy);
  const candidates = mayLookAhead ? fitting : sent;
  const upload = newestOf(candidates.filter((each) => marksUpload(each, candidates)));
  const current = upload ? candidates.filter((each) => !isNewer(upload, each)) : candidates;
  return nearestEphemeris(current, gpsS);
}

/** Toe is at the middle of the fit interval. */
function isInFitInterval(ephemeris: Ephemeris, gpsS: number): boolean {
  const { fitIntervalH = NORMAL_FIT_INTERVAL_H } = ephemeris;
  return ephemerisAgeS(ephemeris, gpsS) <= (3600 * fitIntervalH) / 2 + EDGE_S;
}

/** When the satellite sent the ephemeris. It is NaN if that is not known. */
function transmissionGpsS({ week, transmissionS = NaN }: Ephemeris): number {
  return week * WEEK_S + transmissionS;
}

function roundToeGpsS(ephemeris: Ephemeris): number {
  return ROUND_TOE_S * Math.ceil(referenceGpsS(ephemeris) / ROUND_TOE_S);
}

/** Whether `a` was sent after `b`. Where the times of transmission do not tell, the toes do. */
function isNewer(a: Ephemeris, b: Ephemeris): boolean {
  const laterS = transmissionGpsS(a) - transmissionGpsS(b);
  if (Math.abs(laterS) > DISTINCT_TRANSMISSIONS_S) return laterS > 0;
  if (roundToeGpsS(a) !== roundToeGpsS(b)) return roundToeGpsS(a) > roundToeGpsS(b);
  return referenceGpsS(a) < referenceGpsS(b);
}

function newestOf(ephemerides: readonly Ephemeris[]): Ephemeris | undefined {
  if (ephemerides.length === 0) return undefined;
  return ephemerides.reduce((newest, each) => (isNewer(each, newest) ? each : newest));
}

/**
 * Whether this is the first set of a new upload. Within one upload, every toe is round and later
 * than that of the set before.
 */
function marksUpload(ephemeris: Ephemeris, others: readonly Ephemeris[]): boolean {
  const toeGpsS = referenceGpsS(ephemeris);
  return (
    toeGpsS !== roundToeGpsS(ephemeris) ||
    others.some((other) => isNewer(ephemeris, other) && toeGpsS <= referenceGpsS(other))
  );
}
