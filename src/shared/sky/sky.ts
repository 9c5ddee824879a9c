import type { LevelFrame } from '../geodesy/levelFrame';
import { subtract, vector, type Vector3 } from '../geodesy/vector';
import { clamp } from '../numbers';
import type { Columns } from '../run/columns';

export const ORBIT_COLUMNS = ['xM', 'yM', 'zM', 'xMps', 'yMps', 'zMps'] as const;

/** ECEF position and velocity at times 0, `stepS`, 2 `stepS` and so on. */
export type OrbitSamples = Columns<(typeof ORBIT_COLUMNS)[number]>;

/** The true orbits as a table, so that a replay needs no orbit model. */
export interface Sky {
  maskRad: number;
  stepS: number;
  /** In the order of the recording's satellites. */
  satellites: { id: string; samples: OrbitSamples }[];
}

export interface SatelliteMotion {
  positionEcefM: Vector3;
  velocityEcefMps: Vector3;
}

export interface LookAngles {
  /** Clockwise from north, from 0 up to 2π. */
  azimuthRad: number;
  elevationRad: number;
}

export interface SatelliteInView extends LookAngles {
  satellite: number;
}

/** Cubic Hermite interpolation of the table. */
export function satelliteMotion(sky: Sky, satellite: number, timeS: number): SatelliteMotion {
  const { stepS } = sky;
  const { xM, yM, zM, xMps, yMps, zMps } = sky.satellites[satellite].samples;
  const i = clamp(Math.floor(timeS / stepS), 0, xM.length - 2);
  const u = timeS / stepS - i;

  const interpolate = (valueM: Float64Array, rateMps: Float64Array): [number, number] => {
    const meanRateMps = (valueM[i + 1] - valueM[i]) / stepS;
    const quadratic = 3 * meanRateMps - 2 * rateMps[i] - rateMps[i + 1];
    const cubic = rateMps[i] + rateMps[i + 1] - 2 * meanRateMps;
    return [
      valueM[i] + stepS * u * (rateMps[i] + u * (quadratic + u * cubic)),
      rateMps[i] + u * (2 * quadratic + 3 * u * cubic),
    ];
  };
  const x = interpolate(xM, xMps);
  const y = interpolate(yM, yMps);
  const z = interpolate(zM, zMps);
  return { positionEcefM: vector(x[0], y[0], z[0]), velocityEcefMps: vector(x[1], y[1], z[1]) };
}

const offsetM = vector();

/** The direction of a point from `observer`, whose axes must be north, east and down. */
export function lookAngles(observer: LevelFrame, targetEcefM: Vector3): LookAngles {
  subtract(offsetM, targetEcefM, observer.positionEcefM);
  const { x: northM, y: eastM, z: downM } = observer.fromEcef(offsetM, offsetM);
  return {
    azimuthRad: Math.atan2(-eastM, -northM) + Math.PI,
    elevationRad: Math.atan2(-downM, Math.sqrt(northM * northM + eastM * eastM)),
  };
}

export function satellitesInView(sky: Sky, observer: LevelFrame, timeS: number): SatelliteInView[] {
  const inView: SatelliteInView[] = [];
  for (let satellite = 0; satellite < sky.satellites.length; satellite++) {
    const angles = lookAngles(observer, satelliteMotion(sky, satellite, timeS).positionEcefM);
    if (angles.elevationRad >= sky.maskRad) inView.push({ satellite, ...angles });
  }
  return inView;
}
