import type { SatelliteSettings, SkySettings } from './sky';

const PERIOD_S = 43_082.049456;
const PLANE_NODES_DEG = [-130, 110, -10];

/** The three planes of Kruczynski 2.5.1, with satellites numbered plane by plane. */
function threePlanes(timesOfNodeS: (plane: number) => number[]): SkySettings {
  const slots = PLANE_NODES_DEG.flatMap((nodeDeg, plane) =>
    timesOfNodeS(plane).map((timeOfNodeS) => ({ nodeDeg, timeOfNodeS })),
  );
  const satellites = slots.map((slot, index): SatelliteSettings => ({
    id: `G${String(index + 1).padStart(2, '0')}`,
    radiusM: 26_561_820.982,
    periodS: PERIOD_S,
    inclinationDeg: 63,
    ...slot,
  }));
  return { kind: 'circular', satellites };
}

/** Walker 24/3/2: a plane is 2/24 of a turn ahead of the one 120° west of it. */
function walkerTimesOfNodeS(plane: number): number[] {
  const planesEast = ((PLANE_NODES_DEG[plane] - PLANE_NODES_DEG[0]) / 120 + 3) % 3;
  return Array.from({ length: 8 }, (_, slot) => -PERIOD_S * (slot / 8 + (2 * planesEast) / 24));
}

export const CONSTELLATIONS: ReadonlyMap<string, SkySettings> = new Map([
  ['phase-2', threePlanes(() => [0, -14_400, 14_400])],
  ['phase-3', threePlanes(walkerTimesOfNodeS)],
]);

export const SKY_NAMES = [...CONSTELLATIONS.keys()].join(', ');
