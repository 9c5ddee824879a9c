/** Longitude and latitude alternate, in degrees. Longitude runs on past ±180° and does not jump. */
export type BasemapLine = number[];

export interface BasemapPlace {
  name: string;
  latDeg: number;
  lonDeg: number;
}

/** The offline map, which the build writes beside the page. */
export interface Basemap {
  land: BasemapLine[];
  lakes: BasemapLine[];
  rivers: BasemapLine[];
  countryBorders: BasemapLine[];
  stateBorders: BasemapLine[];
  /** The largest town comes first. */
  places: BasemapPlace[];
}

export const BASEMAP_FILE = 'basemap.json';
