import { errorSizesM } from '@shared/series/statePlots';
import type { MapModel } from './mapModel';
import type { WorldLine } from './world';

export type TrackColoring = 'solution' | 'error' | 'gdop';
export type ShadingKind = 'satellites' | 'gdop';

export interface Ramp {
  title: string;
  /** Where each step after the first begins. */
  bounds: number[];
  labels: string[];
}

function rising(title: string, bounds: number[]): Ramp {
  return { title, bounds, labels: [0, ...bounds].map(String) };
}

export const RAMPS = {
  error: rising('3-D error, m, from', [10, 30, 100, 300, 1000]),
  gdop: rising('GDOP, from', [2, 3, 6, 20, 100]),
  // Negated, so that here too the high end of the scale is the bad one.
  satellites: {
    title: 'Satellites in view',
    bounds: [-8, -6, -4, -3, -2],
    labels: ['9+', '7–8', '5–6', '4', '3', '0–2'],
  },
} satisfies Record<string, Ramp>;

/** A value that does not exist takes the last step: no fix is the worst. */
export function stepOf({ bounds }: Ramp, value: number): number {
  const step = bounds.findIndex((bound) => value < bound);
  return step < 0 ? bounds.length : step;
}

export interface RampedTrack {
  line: WorldLine;
  steps: Uint8Array;
}

export function rampedTracks(model: MapModel, coloring: TrackColoring): RampedTrack[] | null {
  if (coloring === 'solution') return null;
  if (coloring === 'gdop') {
    return [
      {
        line: model.truth,
        steps: Uint8Array.from(model.replay.run.geometry.gdop, (gdop) => stepOf(RAMPS.gdop, gdop)),
      },
    ];
  }
  return model.solutions.map((shown) => ({
    line: shown.line,
    steps: Uint8Array.from(errorSizesM(shown), (errorM) => stepOf(RAMPS.error, errorM)),
  }));
}
