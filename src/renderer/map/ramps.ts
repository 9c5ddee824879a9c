import { errorSizesM } from '@shared/series/statePlots';
import type { Replay } from '../state/replay';
import type { MapModel } from './mapModel';
import type { WorldLine } from './world';

export type TrackColoring = 'solution' | 'error' | 'fineError' | 'gdop';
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
  fineError: rising('3-D error, m, from', [1, 3, 10, 30, 100]),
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

/** Real errors are smaller than the study's, and take a finer scale. A station has no track. */
export function coloringsOf({ run, isStation }: Replay): Partial<Record<TrackColoring, string>> {
  if (isStation) return {};
  const byError = run.scenario ? { error: 'By error' } : { fineError: 'By error' };
  return { solution: 'By solution', ...(run.truth && byError), gdop: 'By GDOP' };
}

export function rampedTracks(
  model: MapModel,
  coloring: TrackColoring,
  gdops: Float64Array,
): RampedTrack[] | null {
  if (coloring === 'solution') return null;
  if (coloring === 'gdop') {
    return [
      {
        line: model.path,
        steps: Uint8Array.from(gdops, (gdop) => stepOf(RAMPS.gdop, gdop)),
      },
    ];
  }
  return model.solutions.map((shown) => ({
    // Where the truth is not known there is no error to show.
    line: {
      ...shown.line,
      x: shown.line.x.map((x, epoch) => (Number.isNaN(shown.truth.latRad[epoch]) ? NaN : x)),
    },
    steps: Uint8Array.from(errorSizesM(shown), (errorM) => stepOf(RAMPS[coloring], errorM)),
  }));
}
