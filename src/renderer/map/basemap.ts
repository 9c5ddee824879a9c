import { useEffect, useState } from 'react';
import { BASEMAP_FILE, type Basemap, type BasemapLine } from '@shared/basemap';
import { toRadians } from '@shared/units';
import { showFailure } from '../state/notices';
import { boxAround, type Projection, type WorldBox, type WorldLine } from './world';

export interface Outline extends WorldLine {
  box: WorldBox;
}

export type ProjectedBasemap = Record<Exclude<keyof Basemap, 'places'>, Outline[]> & {
  places: { name: string; x: number; y: number }[];
};

/** Gives the offline map in a projection, and works each one out only once. */
export type Atlas = (projection: Projection) => ProjectedBasemap;

/** An outline that goes round a projection's far pole would be drawn inside out. */
const FAR_POLE_CLEARANCE_RAD = toRadians(1);

async function fetchAtlas(): Promise<Atlas> {
  const response = await fetch(`/${BASEMAP_FILE}`);
  if (!response.ok) throw new Error('The map’s outlines could not be loaded.');
  const basemap = (await response.json()) as Basemap;
  const known = new Map<Projection, ProjectedBasemap>();
  return (projection) => {
    const projected = known.get(projection) ?? projectBasemap(basemap, projection);
    known.set(projection, projected);
    return projected;
  };
}

function projectBasemap(basemap: Basemap, projection: Projection): ProjectedBasemap {
  const project = (lines: BasemapLine[]): Outline[] =>
    lines.flatMap((line) => outlineOf(line, projection) ?? []);
  return {
    land: project(basemap.land),
    lakes: project(basemap.lakes),
    rivers: project(basemap.rivers),
    countryBorders: project(basemap.countryBorders),
    stateBorders: project(basemap.stateBorders),
    places: basemap.places.map(({ name, latDeg, lonDeg }) => ({
      name,
      ...projection.pointAt(toRadians(latDeg), toRadians(lonDeg)),
    })),
  };
}

function outlineOf(line: BasemapLine, projection: Projection): Outline | undefined {
  const { farPoleRad = Infinity } = projection;
  const x = new Float64Array(line.length / 2);
  const y = new Float64Array(line.length / 2);
  for (let i = 0; i < x.length; i++) {
    const latRad = toRadians(line[2 * i + 1]);
    if (Math.abs(latRad - farPoleRad) < FAR_POLE_CLEARANCE_RAD) return undefined;
    const point = projection.pointAt(latRad, toRadians(line[2 * i]));
    x[i] = point.x;
    y[i] = point.y;
  }
  return { x, y, box: boxAround({ x, y }) };
}

let loading: Promise<Atlas> | undefined;

/** Gives null until the atlas has loaded. A map works without it. */
export function useAtlas(): Atlas | null {
  const [atlas, setAtlas] = useState<Atlas | null>(null);
  useEffect(() => {
    loading ??= fetchAtlas();
    loading.then((loaded) => setAtlas(() => loaded), showFailure);
  }, []);
  return atlas;
}
