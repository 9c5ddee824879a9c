import type { Columns } from '../columns';
import type { LevelFrame } from '../geodesy/levelFrame';
import { setVector, subtract, vector, type Vector3 } from '../geodesy/vector';
import { clamp } from '../numbers';

export const ORBIT_COLUMNS = ['xM', 'yM', 'zM', 'xMps', 'yMps', 'zMps'] as const;

/**
 * Rows of ECEF position and velocity. In a table of an orbit, they are at times 0, `stepS`, 2
 * `stepS` and so on.
 */
export type OrbitSamples = Columns<(typeof ORBIT_COLUMNS)[number]>;

/** The true orbits are kept as a table, so that a replay needs no orbit model. */
export interface Sky {
  maskRad: number;
  stepS: number;
  /** They are in order of id. A receiver may have tracked others too, whose orbits are not known. */
  satellites: { id: string; samples: OrbitSamples }[];
}

export interface SatelliteMotion {
  positionEcefM: Vector3;
  velocityEcefMps: Vector3;
}

export interface LookAngles {
  /** It is measured clockwise from north, from 0 up to 2π. */
  azimuthRad: number;
  elevationRad: number;
}

export interface SatelliteInView extends LookAngles {
  /** An index into the sky's satellites. */
  satellite: number;
}

export function satellitePosition(
  out: Vector3,
  sky: Sky,
  satellite: number,
  timeS: number,
): Vector3 {
  return interpolatePosition(out, sky.satellites[satellite].samples, sky.stepS, timeS);
}

/**
 * Interpolates between two rows by the cubic Hermite polynomial that has their positions and
 * velocities.
 */
export function interpolatePosition(
  out: Vector3,
  { xM, yM, zM, xMps, yMps, zMps }: OrbitSamples,
  stepS: number,
  timeS: number,
): Vector3 {
  const i = clamp(Math.floor(timeS / stepS), 0, xM.length - 2);
  const u = timeS / stepS - i;
  const end = u * u * (3 - 2 * u);
  const startRateS = stepS * u * (1 - u) * (1 - u);
  const endRateS = stepS * u * u * (u - 1);
  return setVector(
    out,
    xM[i] + end * (xM[i + 1] - xM[i]) + startRateS * xMps[i] + endRateS * xMps[i + 1],
    yM[i] + end * (yM[i + 1] - yM[i]) + startRateS * yMps[i] + endRateS * yMps[i + 1],
    zM[i] + end * (zM[i + 1] - zM[i]) + startRateS * zMps[i] + endRateS * zMps[i + 1],
  );
}

export function satelliteMotion(sky: Sky, satellite: number, timeS: number): SatelliteMotion {
  return motionAlong((atS) => satellitePosition(vector(), sky, satellite, atS), timeS);
}

/** The velocity is the displacement over the second around `timeS`. */
export function motionAlong(ecefMAt: (timeS: number) => Vector3, timeS: number): SatelliteMotion {
  return {
    positionEcefM: ecefMAt(timeS),
    velocityEcefMps: subtract(vector(), ecefMAt(timeS + 0.5), ecefMAt(timeS - 0.5)),
  };
}

const positionM = vector();
const offsetM = vector();

/** Gives the direction of a point from `observer`, whose axes must be north, east and down. */
export function lookAngles(observer: LevelFrame, targetEcefM: Vector3): LookAngles {
  return anglesOf(offsetFrom(observer, targetEcefM));
}

function offsetFrom(observer: LevelFrame, targetEcefM: Vector3): Vector3 {
  return observer.fromEcef(offsetM, subtract(offsetM, targetEcefM, observer.positionEcefM));
}

function anglesOf({ x: northM, y: eastM, z: downM }: Vector3): LookAngles {
  return {
    azimuthRad: Math.atan2(-eastM, -northM) + Math.PI,
    elevationRad: Math.atan2(-downM, Math.sqrt(northM * northM + eastM * eastM)),
  };
}

export function satellitesInView(sky: Sky, observer: LevelFrame, timeS: number): SatelliteInView[] {
  const inView: SatelliteInView[] = [];
  for (let satellite = 0; satellite < sky.satellites.length; satellite++) {
    const offsetNedM = offsetFrom(observer, satellitePosition(positionM, sky, satellite, timeS));
    // Most satellites are below the horizon, and no mask is negative, so their angles are not needed.
    if (offsetNedM.z > 0) continue;
    const { azimuthRad, elevationRad } = anglesOf(offsetNedM);
    if (elevationRad >= sky.maskRad) inView.push({ satellite, azimuthRad, elevationRad });
  }
  return inView;
}
