import { WGS_84, type Earth } from '@shared/geodesy/earth';
import { cross, dot, norm, normalize, vector } from '@shared/geodesy/vector';
import { wrapAngle } from '@shared/numbers';
import type { CircularOrbit, TabulatedOrbit } from '@shared/run/receiver';
import type { Ephemeris } from '@shared/scenario/orbitElements';
import { weekAndSeconds } from '@shared/time/gpsTime';
import { GPS_EARTH_RATE_RADPS, GPS_GRAVITY_M3PS2 } from '@shared/units';
import { asEphemeris } from './kepler';
import { emptyOrbitState, propagateOrbit } from './orbit';

/** An ephemeris's reference time, toe, both in GPS time and in the simulation's time. */
export interface ReferenceTime {
  gpsS: number;
  timeS: number;
}

/**
 * The result is exact. Δn absorbs the difference between the orbit's period and Kepler's, and the node's
 * rate absorbs the difference between the scenario's rotation of the Earth and that of GPS.
 */
export function ephemerisOfCircle(
  orbit: CircularOrbit,
  earth: Earth,
  reference: ReferenceTime,
): Ephemeris {
  const { week, secondsOfWeek } = weekAndSeconds(reference.gpsS);
  const meanMotionRadps = (2 * Math.PI) / orbit.periodS;
  const nodeLonRad = orbit.nodeRad - earth.rotationRadps * reference.timeS;
  return {
    ...asEphemeris({
      week,
      referenceS: secondsOfWeek,
      rootSemiMajorAxis: Math.sqrt(orbit.radiusM),
      eccentricity: 0,
      inclinationRad: orbit.inclinationRad,
      nodeRad: wrapAngle(nodeLonRad + GPS_EARTH_RATE_RADPS * secondsOfWeek),
      nodeRateRadps: GPS_EARTH_RATE_RADPS - earth.rotationRadps,
      perigeeRad: 0,
      meanAnomalyRad: wrapAngle(meanMotionRadps * (reference.timeS - orbit.timeOfNodeS)),
    }),
    meanMotionChangeRadps: meanMotionRadps - keplerMotionRadps(orbit.radiusM),
  };
}

/** Gives the Kepler ellipse that has the table's position and velocity at `timeS`. */
export function osculatingEphemeris(
  orbit: TabulatedOrbit,
  timeS: number,
  reference: ReferenceTime,
): Ephemeris {
  const { week, secondsOfWeek } = weekAndSeconds(reference.gpsS);
  const state = propagateOrbit(emptyOrbitState(), orbit, WGS_84, timeS, reference.timeS);
  const { positionM, inertialVelocityMps: velocityMps } = state;
  const pole = normalize(vector(), cross(vector(), positionM, velocityMps));
  const nodeLonRad = Math.atan2(pole.x, -pole.y);
  const towardNode = vector(Math.cos(nodeLonRad), Math.sin(nodeLonRad), 0);
  const pastNode = cross(vector(), pole, towardNode);
  const argumentRad = Math.atan2(dot(positionM, pastNode), dot(positionM, towardNode));

  // The vis-viva equation gives a. Then e cos E = 1 − r/a and e sin E = r·v/√(μa).
  const radiusM = norm(positionM);
  const axisM = 1 / (2 / radiusM - dot(velocityMps, velocityMps) / GPS_GRAVITY_M3PS2);
  const eCos = 1 - radiusM / axisM;
  const eSin = dot(positionM, velocityMps) / Math.sqrt(GPS_GRAVITY_M3PS2 * axisM);
  const eccentricity = Math.hypot(eCos, eSin);
  const trueAnomalyRad = Math.atan2(
    Math.sqrt(1 - eccentricity ** 2) * eSin,
    eCos - eccentricity ** 2,
  );
  const sinceReferenceRad = keplerMotionRadps(axisM) * (timeS - reference.timeS);
  return asEphemeris({
    week,
    referenceS: secondsOfWeek,
    rootSemiMajorAxis: Math.sqrt(axisM),
    eccentricity,
    inclinationRad: Math.acos(pole.z),
    nodeRad: wrapAngle(nodeLonRad + GPS_EARTH_RATE_RADPS * secondsOfWeek),
    nodeRateRadps: 0,
    perigeeRad: wrapAngle(argumentRad - trueAnomalyRad),
    meanAnomalyRad: wrapAngle(Math.atan2(eSin, eCos) - eSin - sinceReferenceRad),
  });
}

function keplerMotionRadps(semiMajorAxisM: number): number {
  return Math.sqrt(GPS_GRAVITY_M3PS2 / semiMajorAxisM ** 3);
}
