/** The satellites' tracks over a whole run, as paths on the sky plot that are coloured by C/N₀. */
import type { SkyTrack } from '@shared/insight/skyView';
import { RAMP_COLORS } from '@shared/view/colors';
import { isLeap, skyPointAt, svgPoint } from './SkyDial';

/**
 * These are the lower bounds of all but the last colour. As on the map, the ramp runs from good to
 * bad.
 */
export const CN0_FLOORS_DBHZ = [45, 40, 35, 30, 25];

/** A track has at most this many segments, each coloured by the mean C/N₀ of its epochs. */
const MAX_SEGMENTS = 400;

/** Where no C/N₀ was logged, the colour is the plain one. */
export type Cn0Color = (typeof RAMP_COLORS)[number] | 'muted';

export function cn0ColorOf(cn0DbHz: number): Cn0Color {
  if (Number.isNaN(cn0DbHz)) return 'muted';
  return RAMP_COLORS[CN0_FLOORS_DBHZ.filter((floorDbHz) => cn0DbHz < floorDbHz).length];
}

/** Gives an SVG path for each colour, in the order of drawing, so that a brief fade shows on top. */
export function cn0Paths(tracks: SkyTrack[]): Map<Cn0Color, string> {
  const paths = new Map((['muted', ...RAMP_COLORS] as const).map((color) => [color, '']));
  for (const { azimuthRad, elevationRad, cn0DbHz } of tracks) {
    const lastEpoch = azimuthRad.length - 1;
    const stride = Math.ceil(lastEpoch / MAX_SEGMENTS);
    for (let first = 0; first < lastEpoch; first += stride) {
      const last = Math.min(first + stride, lastEpoch);
      if (!(elevationRad[first] >= 0 && elevationRad[last] >= 0)) continue;
      const from = skyPointAt(azimuthRad[first], elevationRad[first]);
      const to = skyPointAt(azimuthRad[last], elevationRad[last]);
      if (isLeap(from, to)) continue;
      const color = cn0ColorOf(cn0DbHz ? meanOfKnown(cn0DbHz.subarray(first, last)) : NaN);
      paths.set(color, `${paths.get(color)}M${svgPoint(from)}L${svgPoint(to)}`);
    }
  }
  return paths;
}

/** It is NaN if none of the values is known. */
function meanOfKnown(values: Float64Array): number {
  const known = values.filter(Number.isFinite);
  return known.reduce((sum, each) => sum + each, 0) / known.length;
}
