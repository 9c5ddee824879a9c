/** What a sky is called, and which dates it speaks for. */
import { InputError } from '../errors';
import { counted, duration } from '../format';
import { quantile } from '../numbers';
import { ERA_S, gpsSecondsAt, resolveWeek, utcMsAt, WEEK_S } from '../time/gpsTime';
import { DAY_MS, isoTime, utcText } from '../time/utc';
import { CONSTELLATIONS } from './constellations';
import type { ElementSet, Ephemeris } from './orbitElements';
import type { RealSky, SkySettings } from './sky';

/** Further from its date, a sky may be wrong in its orbits, and in which satellites are healthy. */
const FRESH_MS: Record<RealSky['kind'], number> = {
  almanac: 30 * DAY_MS,
  elements: 30 * DAY_MS,
  broadcast: DAY_MS,
};

export function skyTitle(sky: SkySettings): string {
  if (sky.kind !== 'circular') return sky.file;
  const text = JSON.stringify(sky);
  const builtIn = [...CONSTELLATIONS].find(([, each]) => JSON.stringify(each) === text);
  return builtIn?.[0] ?? counted(sky.satellites.length, 'circular orbit');
}

/** A misspelt name must not pass for an outage that made no difference. */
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
        utcMsAt(resolveWeek(week, referenceS, gpsSecondsAt(nearMs))),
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

/** The sky's own date. An almanac's is the latest that is at most a month after `nowMs`. */
export function skyDateUtc(sky: RealSky, nowMs: number): string {
  const dateMs = middleMs(sky, nowMs + FRESH_MS.almanac - (1000 * ERA_S) / 2);
  return isoTime(1000 * Math.round(dateMs / 1000));
}

/** A warning, if the sky is of another time than `startMs`. */
export function staleSkyWarning(sky: SkySettings, startMs: number): string | undefined {
  if (sky.kind === 'circular') return undefined;
  const datesMs = sky.kind === 'broadcast' ? referencesMs(sky, startMs) : [middleMs(sky, startMs)];
  const ageMs = datesMs.reduce((least, ms) => Math.min(least, Math.abs(ms - startMs)), Infinity);
  if (ageMs <= FRESH_MS[sky.kind]) return undefined;
  const age = ageMs < 2 * DAY_MS ? duration(ageMs / 1000) : `${Math.round(ageMs / DAY_MS)} days`;
  const dayOf = (utcMs: number): string => utcText(utcMs).slice(0, 10);
  return (
    `The sky of ${sky.file} is dated ${dayOf(middleMs(sky, startMs))}, ${age} from ` +
    `${dayOf(startMs)}: its satellites drift out of place over such a time. Use a sky of that day, or start at the sky’s date.`
  );
}
