import { GPS_GRAVITY_M3PS2 } from '../units';
import { satelliteId, type CircularSky, type SatelliteSettings } from './sky';

const PERIOD_S = 43_082.049456;
const PLANE_NODES_DEG = [-130, 110, -10];

/** The three planes of Kruczynski 2.5.1, with satellites numbered plane by plane. */
function threePlanes(timesOfNodeS: (plane: number) => number[]): CircularSky {
  const slots = PLANE_NODES_DEG.flatMap((nodeDeg, plane) =>
    timesOfNodeS(plane).map((timeOfNodeS) => ({ nodeDeg, timeOfNodeS })),
  );
  const satellites = slots.map((slot, index): SatelliteSettings => ({
    id: satelliteId('G', index + 1),
    radiusM: 26_561_820.982,
    periodS: PERIOD_S,
    inclinationDeg: 63,
    ...slot,
  }));
  return { kind: 'circular', satellites };
}

/**
 * In a Walker 24/3/2 constellation, each plane is 2/24 of a turn ahead of the one 120° west of it.
 */
function walkerTimesOfNodeS(plane: number): number[] {
  const planesEast = ((PLANE_NODES_DEG[plane] - PLANE_NODES_DEG[0]) / 120 + 3) % 3;
  return Array.from({ length: 8 }, (_, slot) => -PERIOD_S * (slot / 8 + (2 * planesEast) / 24));
}

/** The baseline of the GPS performance standard: arguments of latitude, in planes A to F. */
const BASELINE_SLOTS_DEG = [
  [268.126, 161.786, 11.676, 41.806],
  [80.956, 173.336, 309.976, 204.376],
  [111.876, 11.796, 339.666, 241.556],
  [135.226, 265.446, 35.156, 167.356],
  [197.046, 302.596, 66.066, 333.686],
  [238.886, 345.226, 105.206, 135.346],
];

function baseline(): CircularSky {
  const radiusM = 26_559_700;
  const periodS = 2 * Math.PI * Math.sqrt(radiusM ** 3 / GPS_GRAVITY_M3PS2);
  const satellites = BASELINE_SLOTS_DEG.flatMap((slotsDeg, plane) =>
    slotsDeg.map((argumentDeg, slot): SatelliteSettings => ({
      id: satelliteId('G', slotsDeg.length * plane + slot + 1),
      radiusM,
      periodS,
      inclinationDeg: 55,
      nodeDeg: ((272_847 + 60_000 * plane) % 360_000) / 1000,
      timeOfNodeS: (-periodS * argumentDeg) / 360,
    })),
  );
  return { kind: 'circular', satellites };
}

export const TYPICAL_SKY = 'gps-24';

export const CONSTELLATIONS: ReadonlyMap<string, CircularSky> = new Map([
  ['phase-2', threePlanes(() => [0, -14_400, 14_400])],
  ['phase-3', threePlanes(walkerTimesOfNodeS)],
  [TYPICAL_SKY, baseline()],
]);

export const SKY_NAMES = [...CONSTELLATIONS.keys()].join(', ');
