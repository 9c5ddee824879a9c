import { BASEMAP_FILE, type Basemap, type BasemapLine } from '@shared/basemap';
import { toRadians } from '@shared/units';
import { boxAround, worldX, worldY, type WorldBox, type WorldLine } from './mercator';

export interface Outline extends WorldLine {
  box: WorldBox;
}

export type ProjectedBasemap = Record<Exclude<keyof Basemap, 'places'>, Outline[]> & {
  places: { name: string; x: number; y: number }[];
};

let loading: Promise<ProjectedBasemap> | undefined;

export function loadBasemap(): Promise<ProjectedBasemap> {
  return (loading ??= fetchBasemap());
}

async function fetchBasemap(): Promise<ProjectedBasemap> {
  const response = await fetch(`/${BASEMAP_FILE}`);
  if (!response.ok) throw new Error('The map’s outlines could not be loaded.');
  const basemap = (await response.json()) as Basemap;
  return {
    land: basemap.land.map(project),
    lakes: basemap.lakes.map(project),
    rivers: basemap.rivers.map(project),
    countryBorders: basemap.countryBorders.map(project),
    stateBorders: basemap.stateBorders.map(project),
    places: basemap.places.map(({ name, latDeg, lonDeg }) => ({
      name,
      x: worldX(toRadians(lonDeg)),
      y: worldY(toRadians(latDeg)),
    })),
  };
}

function project(line: BasemapLine): Outline {
  const points = { length: line.length / 2 };
  const x = Float64Array.from(points, (_, i) => worldX(toRadians(line[2 * i])));
  const y = Float64Array.from(points, (_, i) => worldY(toRadians(line[2 * i + 1])));
  return { x, y, box: boxAround({ x, y }) };
}
