/** What a sky is called, and for which dates it is valid. */
import { InputError } from '../errors';
import { counted, duration } from '../format';
import { quantile } from '../numbers';
import {
  ERA_S,
  gpsSecondsAt,
  isTenBitWeek,
  resolveWeek,
  utcMsAt,
  weekAndSeconds,
  WEEK_S,
} from '../time/gpsTime';
import { DAY_MS, isoTime, startMsOf, utcDate, utcText } from '../time/utc';
import { CONSTELLATIONS } from './constellations';
import type { AlmanacEntry, ElementSet, Ephemeris } from './orbitElements';
import type { RealSky, SkySettings } from './sky';

/**
 * Further than this from its date, a sky may be wrong in its orbits, and in which satellites are
 * healthy.
 */
const FRESH_MS: Record<RealSky['kind'], number> = {
  almanac: 30 * DAY_MS,
  elements: 30 * DAY_MS,
  broadcast: DAY_MS,
};

/** The 24 slots of the baseline constellation have been full since 1994. */
const BASELINE = { fromMs: Date.UTC(1994, 2), satellites: 24 };
/**
 * Since 2008 about 31 satellites have been in use, and a navigation file of a whole day has nearly
 * all of them.
 */
const EXPANDED = { fromMs: Date.UTC(2008, 0), satellites: 31, fewest: 28 };

export function skyTitle(sky: SkySettings): string {
  if (sky.kind !== 'circular') return sky.file;
  const text = JSON.stringify(sky);
  const builtIn = [...CONSTELLATIONS].find(([, each]) => JSON.stringify(each) === text);
  return builtIn?.[0] ?? counted(sky.satellites.length, 'circular orbit');
}

/**
 * Refuses a satellite that the sky does not have, so that a misspelt id cannot pass for an outage
 * that made no difference.
 */
export function checkSatellitesOut(subject: { sky: SkySettings; satellitesOut: string[] }): void {
  const ids = subject.sky.satellites.map(({ id }) => id);
  const unhealthy = 'unhealthy' in subject.sky ? subject.sky.unhealthy : [];
  const unknown = subject.satellitesOut.find((id) => !ids.includes(id) && !unhealthy.includes(id));
  if (unknown === undefined) return;
  throw new InputError(
    `${unknown} cannot be left out: the healthy satellites of this sky are ${ids.toSorted().join(' ')}`,
  );
}

export function referenceGpsS({ week, referenceS }: Ephemeris): number {
  return week * WEEK_S + referenceS;
}

export function epochMsOf({ epochUtc }: ElementSet): number {
  return Date.parse(epochUtc);
}

/** The moments that its orbits are given for. An almanac's are in the era nearest to `nearMs`. */
function referencesMs(sky: RealSky, nearMs: number): number[] {
  switch (sky.kind) {
    case 'almanac':
      return sky.satellites.map(({ week, referenceS }) =>
        utcMsAt(resolveWeek(week, referenceS, gpsSecondsAt(nearMs), sky.latestWeek)),
      );
    case 'elements':
      return sky.satellites.map(epochMsOf);
    case 'broadcast':
      return sky.satellites
        .flatMap(({ ephemerides }) => ephemerides.map(referenceGpsS))
        .map(utcMsAt);
  }
}

function middleMs(sky: RealSky, nearMs: number): number {
  return quantile(Float64Array.from(referencesMs(sky, nearMs)), 0.5);
}

/** The latest time that an almanac's ten-bit week can mean at `nowMs`: at most a month ahead. */
function latestAlmanacGpsS({ week, referenceS }: AlmanacEntry, nowMs: number): number {
  return resolveWeek(week, referenceS, gpsSecondsAt(nowMs + FRESH_MS.almanac) - ERA_S / 2);
}

/**
 * The latest full week that an almanac can be of. It is undefined unless the almanac has ten-bit
 * weeks.
 */
export function latestAlmanacWeek(entries: AlmanacEntry[], nowMs: number): number | undefined {
  const weeks = entries
    .filter(({ week }) => isTenBitWeek(week))
    .map((entry) => weekAndSeconds(latestAlmanacGpsS(entry, nowMs)).week);
  return weeks.length > 0 ? Math.max(...weeks) : undefined;
}

/** The sky's own date. An almanac's is the latest that is at most a month after `nowMs`. */
export function skyDateUtc(sky: RealSky, nowMs: number): string {
  const dateMs = middleMs(sky, nowMs + FRESH_MS.almanac - (1000 * ERA_S) / 2);
  return isoTime(1000 * Math.round(dateMs / 1000));
}

/**
 * A warning, if the sky is not the one of `startMs`: by its date, or by the satellites that it
 * lacks.
 */
export function staleSkyWarning(sky: SkySettings, startMs: number): string | undefined {
  if (sky.kind === 'circular') return undefined;
  const warnings = [dateWarning(sky, startMs), missingSatellitesWarning(sky, startMs)];
  return warnings.filter(Boolean).join(' ') || undefined;
}

function minAgeMs(datesMs: number[], atMs: number): number {
  return datesMs.reduce((least, ms) => Math.min(least, Math.abs(ms - atMs)), Infinity);
}

function dateWarning(sky: RealSky, startMs: number): string | undefined {
  const dateMs = middleMs(sky, startMs);
  const ageMs = minAgeMs(sky.kind === 'broadcast' ? referencesMs(sky, startMs) : [dateMs], startMs);
  if (ageMs <= FRESH_MS[sky.kind]) return oldEphemeridesWarning(sky, startMs);

  const age = ageMs < 2 * DAY_MS ? duration(ageMs / 1000) : `${Math.round(ageMs / DAY_MS)} days`;
  const dated = `The sky of ${sky.file} is dated ${utcDate(dateMs)}, ${age} from ${utcDate(startMs)}`;
  const rollovers = Math.round(ageMs / (1000 * ERA_S));
  if (rollovers > 0 && Math.abs(ageMs - 1000 * ERA_S * rollovers) <= FRESH_MS.almanac) {
    return `${dated}: that is ${1024 * rollovers} weeks, so one of the dates may have missed a GPS week rollover.`;
  }
  return `${dated}: its satellites drift out of place over such a time. Use a sky of that day, or start at the sky’s date.`;
}

/** A file that was joined from several days may have only some satellites for this one. */
function oldEphemeridesWarning(sky: RealSky, startMs: number): string | undefined {
  if (sky.kind !== 'broadcast') return undefined;
  const old = sky.satellites.filter(({ ephemerides }) => {
    const datesMs = ephemerides.map((each) => utcMsAt(referenceGpsS(each)));
    return minAgeMs(datesMs, startMs) > FRESH_MS.broadcast;
  });
  if (old.length === 0) return undefined;
  return (
    `${sky.file} has no ephemeris within a day of ${utcText(startMs)} for ${old.length} of its ` +
    `${sky.satellites.length} satellites, so their orbits and health are those of another day.`
  );
}

/**
 * A receiver's own file has only the satellites that it tracked. A sky of another constellation
 * than GPS gets no warning.
 */
function missingSatellitesWarning(sky: RealSky, startMs: number): string | undefined {
  const unhealthy = 'unhealthy' in sky ? sky.unhealthy : [];
  const ids = new Set([...sky.satellites.map(({ id }) => id), ...unhealthy]);
  const count = [...ids].filter((id) => id.startsWith('G')).length;
  const dateMs = middleMs(sky, startMs);
  const isExpanded = dateMs >= EXPANDED.fromMs;
  const fewest = isExpanded && sky.kind === 'broadcast' ? EXPANDED.fewest : BASELINE.satellites;
  if (count === 0 || count >= fewest || dateMs < BASELINE.fromMs) return undefined;

  const healthy = sky.satellites.filter(({ id }) => id.startsWith('G')).length;
  const usual = isExpanded ? `about ${EXPANDED.satellites}` : `at least ${BASELINE.satellites}`;
  return (
    `${sky.file} lacks part of the constellation: it has ${counted(healthy, 'healthy GPS satellite')}, of ${usual}, ` +
    'so the real sky has more in view and a better DOP. Use a whole almanac, or a navigation file of a whole day.'
  );
}

/**
 * Says so if the sky is not that of the flight's date. A flight with no date needs no such notice.
 */
export function skyNotice(subject: { sky: SkySettings; startUtc?: string }): string | undefined {
  const { sky, startUtc } = subject;
  if (startUtc === undefined) return undefined;
  if (sky.kind === 'circular') {
    return `The sky (${skyTitle(sky)}) is a typical one, not that of any date.`;
  }
  return staleSkyWarning(sky, startMsOf(subject));
}
