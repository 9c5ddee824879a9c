/** The colour scales of the map, for tracks and for the shading of the ground. */
import { quantile } from '@shared/numbers';
import { referenceOf } from '@shared/run/run';
import { errorSizesM } from '@shared/series/statePlots';
import type { Replay } from '../state/replay';
import type { TrackColoring } from '../state/view';
import type { MapModel } from './mapModel';
import type { WorldLine } from './world';

export interface Ramp {
  title: string;
  /** These are the values at which the second step and each later one begin. */
  bounds: number[];
  labels: string[];
}

function rising(title: string, bounds: number[]): Ramp {
  return { title, bounds, labels: [0, ...bounds].map(String) };
}

const COARSE_ERROR_RAMP = rising('3-D error, m, from', [10, 30, 100, 300, 1000]);
const FINE_ERROR_RAMP = rising('3-D error, m, from', [1, 3, 10, 30, 100]);

export const RAMPS = {
  gdop: rising('GDOP, from', [2, 3, 6, 20, 100]),
  // The counts are negated, so that here too the high end of the scale is the bad one.
  satellites: {
    title: 'Satellites in view',
    bounds: [-8, -6, -4, -3, -2],
    labels: ['9+', '7–8', '5–6', '4', '3', '0–2'],
  },
} satisfies Record<string, Ramp>;

/** A value that does not exist takes the last step, since having no fix is the worst case. */
export function stepOf({ bounds }: Ramp, value: number): number {
  const step = bounds.findIndex((bound) => value < bound);
  return step < 0 ? bounds.length : step;
}

/** A line, with the step of a ramp for each of its points. */
export interface RampedTrack {
  line: WorldLine;
  steps: Uint8Array;
}

/**
 * The colourings that a run has the data for, with their labels. A station has no track to colour.
 */
export function coloringsOf({ run }: Replay): Partial<Record<TrackColoring, string>> {
  if (run.isStation) return {};
  return {
    solution: 'By solution',
    ...(referenceOf(run) && { error: 'By error' }),
    ...(run.sky && { gdop: 'By GDOP' }),
  };
}

/** Gives null if the tracks keep their solutions' colours. */
export function rampedTracks(
  model: MapModel,
  coloring: TrackColoring,
  gdops: Float64Array | undefined,
): { ramp: Ramp; tracks: RampedTrack[] } | null {
  if (coloring === 'gdop' && gdops) {
    const steps = Uint8Array.from(gdops, (gdop) => stepOf(RAMPS.gdop, gdop));
    return { ramp: RAMPS.gdop, tracks: [{ line: model.path, steps }] };
  }
  if (coloring !== 'error') return null;

  const ramp = errorRampOf(model.replay);
  const tracks = model.solutions.map((shown) => {
    // Where the reference is not known, there is no error to show.
    const { latRad } = shown.reference;
    const x = shown.line.x.map((each, row) => (Number.isNaN(latRad[row]) ? NaN : each));
    const steps = Uint8Array.from(errorSizesM(shown), (errorM) => stepOf(ramp, errorM));
    return { line: { ...shown.line, x }, steps };
  });
  return { ramp, tracks };
}

/**
 * The fine scale is taken if the coarse one would show most of every track in its first colour. Hidden
 * solutions count too, so that the scale stays as it is when one is hidden.
 */
function errorRampOf({ allSolutions }: Replay): Ramp {
  const hasLargeErrors = allSolutions.some((shown) => {
    const medianM = quantile(errorSizesM(shown).filter(Number.isFinite), 0.5);
    return medianM >= COARSE_ERROR_RAMP.bounds[0];
  });
  return hasLargeErrors ? COARSE_ERROR_RAMP : FINE_ERROR_RAMP;
}
