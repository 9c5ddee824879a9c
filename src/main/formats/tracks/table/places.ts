/** A table's latitudes and longitudes. */
import { toDegrees } from '@shared/units';
import { readDegrees } from '../../text/numbers';
import type { Column, Table } from './columns';
import { says } from './headings';

/** Autopilots log whole numbers of these. */
const STEPS_PER_DEGREE = 1e7;

export function readPlaces({ lat, lon }: Table): { latDeg: number[]; lonDeg: number[] } {
  if (lat.heading !== lon.heading) {
    const isScaled = [...lat.cells, ...lon.cells].every((cell) => /^(?:-?\d{5,10}|0?)$/.test(cell));
    return { latDeg: anglesOf(lat, 'NS', isScaled), lonDeg: anglesOf(lon, 'EW', isScaled) };
  }
  const pairs = lat.cells.map(splitPair);
  return {
    latDeg: pairs.map(([first]) => readDegrees(first, 'NS')),
    lonDeg: pairs.map(([, second]) => readDegrees(second, 'EW')),
  };
}

function anglesOf({ heading, cells }: Column, hemispheres: string, isScaled: boolean): number[] {
  const values = cells.map((cell) => readDegrees(cell, hemispheres));
  if (says(heading, 'rad', 'radians')) return values.map(toDegrees);
  return isScaled ? values.map((value) => value / STEPS_PER_DEGREE) : values;
}

/** Latitude, then longitude. With decimal commas, a pair may have three of them. */
function splitPair(cell: string): string[] {
  const pair = cell
    .slice(0, 100)
    .replace(/[()[\]]/g, '')
    .trim();
  for (const separator of [';', /, +/, /(?<=\d[°"″]? ?[NS]),? +/i, / +/, ',']) {
    const parts = pair.split(separator);
    if (parts.length === 2) return parts;
  }
  return /^([^,]+,\d+),([^,]+,\d+)$/.exec(pair)?.slice(1) ?? ['', ''];
}
