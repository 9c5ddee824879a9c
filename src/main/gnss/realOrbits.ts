/**
 * The orbits of a real sky's healthy satellites, each as a function of the time since a start. Almanacs
 * and broadcast ephemerides use Kepler's equations (kepler.ts), and element sets use SGP4.
 */
import { gstime, json2satrec, sgp4 } from 'satellite.js';
import { InputError } from '@shared/errors';
import { scale, vector, type Vector3 } from '@shared/geodesy/vector';
import { ephemerisAt, nearestEphemeris, NORMAL_FIT_INTERVAL_H } from '@shared/scenario/ephemerides';
import type { ElementSet, Ephemeris } from '@shared/scenario/orbitElements';
import type { RealSky } from '@shared/scenario/sky';
import { epochMsOf, referenceGpsS } from '@shared/scenario/skyFacts';
import { gpsSecondsAt, resolveWeek } from '@shared/time/gpsTime';
import { DAY_MS, isoTime, utcText } from '@shared/time/utc';
import { GPS_EARTH_RATE_RADPS } from '@shared/units';
import { asEphemeris, keplerPositionEcefM } from './kepler';
import { turnAxes } from './orbit';

const JULIAN_DAY_OF_1970 = 2_440_587.5;
/** A normal ephemeris holds for this long either side of its reference time. */
export const EPHEMERIS_REACH_S = (3600 * NORMAL_FIT_INTERVAL_H) / 2;

type PositionEcefM = (timeS: number) => Vector3;

export interface RealOrbit {
  id: string;
  /** Gives the model that is valid around `timeS`. It is smooth, so it may be differentiated. */
  near(timeS: number): PositionEcefM;
}

export function realOrbitsOf(sky: RealSky, startMs: number, spanS: number): RealOrbit[] {
  const startGpsS = gpsSecondsAt(startMs);
  const kepler =
    (orbit: Ephemeris, fromGpsS: number): PositionEcefM =>
    (timeS) =>
      keplerPositionEcefM(orbit, startGpsS - fromGpsS + timeS);

  switch (sky.kind) {
    case 'almanac':
      return sky.satellites.map(({ id, ...entry }) => {
        const model = kepler(
          asEphemeris(entry),
          resolveWeek(entry.week, entry.referenceS, startGpsS, sky.latestWeek),
        );
        return { id, near: () => model };
      });
    case 'elements':
      return sky.satellites.map(({ id, ...elements }) => {
        const model = sgp4Model(id, elements, startMs);
        return { id, near: () => model };
      });
    case 'broadcast':
      return sky.satellites
        .filter(({ ephemerides }) => isHealthyThrough(ephemerides, startGpsS, spanS))
        .map(({ id, ephemerides }) => ({
          id,
          near: (timeS) => {
            const best = bestEphemeris(ephemerides, startGpsS + timeS);
            return kepler(best, referenceGpsS(best));
          },
        }));
  }
}

/**
 * Outside every fit interval the nearest ephemeris is extrapolated, as a day costs only a kilometre
 * or so.
 */
function bestEphemeris(ephemerides: Ephemeris[], gpsS: number): Ephemeris {
  return ephemerisAt(ephemerides, gpsS) ?? nearestEphemeris(ephemerides, gpsS);
}

function isHealthyThrough(ephemerides: Ephemeris[], startGpsS: number, spanS: number): boolean {
  const inReach = ephemerides.filter(
    (each) =>
      Math.abs(referenceGpsS(each) - startGpsS - spanS / 2) <= spanS / 2 + EPHEMERIS_REACH_S,
  );
  const atEnds = [startGpsS, startGpsS + spanS].map((gpsS) => bestEphemeris(ephemerides, gpsS));
  return [...inReach, ...atEnds].every(({ isHealthy }) => isHealthy);
}

/**
 * This takes UT1 to equal UTC and ignores polar motion, which costs under 2 km at the height of
 * GPS.
 */
function sgp4Model(id: string, elements: ElementSet, startMs: number): PositionEcefM {
  const epochMs = epochMsOf(elements);
  const record = json2satrec({
    OBJECT_NAME: id,
    OBJECT_ID: id,
    NORAD_CAT_ID: 0,
    ELEMENT_SET_NO: 0,
    EPOCH: isoTime(epochMs),
    MEAN_MOTION: elements.meanMotionPerDay,
    ECCENTRICITY: elements.eccentricity,
    INCLINATION: elements.inclinationDeg,
    RA_OF_ASC_NODE: elements.nodeDeg,
    ARG_OF_PERICENTER: elements.perigeeDeg,
    MEAN_ANOMALY: elements.meanAnomalyDeg,
    BSTAR: elements.dragPerEarthRadius,
    // SGP4 does not use these.
    MEAN_MOTION_DOT: 0,
    MEAN_MOTION_DDOT: 0,
  });
  // A Julian date has too few digits to differentiate by, so it gives only the Earth's angle at the start.
  const startAngleRad = gstime(JULIAN_DAY_OF_1970 + startMs / DAY_MS);
  return (timeS) => {
    const utcMs = startMs + 1000 * timeS;
    const positionKm = sgp4(record, (utcMs - epochMs) / 60_000)?.position;
    if (!positionKm || !Number.isFinite(positionKm.x)) {
      throw new InputError(
        `the elements of ${id}, dated ${utcText(epochMs)}, give no orbit at ${utcText(utcMs)}; use a set nearer to that date`,
      );
    }
    return turnAxes(
      scale(vector(), positionKm, 1000),
      startAngleRad + GPS_EARTH_RATE_RADPS * timeS,
    );
  };
}
