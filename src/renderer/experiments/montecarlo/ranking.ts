import type { SolutionDetails } from '@shared/experiments/experiment';
import type { StudyMeasureName } from '@shared/run/summary';
import type { Series } from '@shared/series/plot';

export interface RankedTrial {
  seed: number;
  value: number;
}

export interface Ranking {
  /** The trials that did not diverge and that have the measure, from the smallest value up. */
  ranked: RankedTrial[];
  /** The value of each is the time at which it diverged, and the earliest comes first. */
  diverged: RankedTrial[];
  total: number;
}

const MAX_BARS = 16;

export function rankTrials(
  { trials }: SolutionDetails,
  measure: StudyMeasureName,
  firstSeed: number,
): Ranking {
  const ranked: RankedTrial[] = [];
  const diverged: RankedTrial[] = [];
  trials.divergedAtS.forEach((divergedAtS, index) => {
    const seed = firstSeed + index;
    const value = trials[measure][index];
    if (!Number.isNaN(divergedAtS)) diverged.push({ seed, value: divergedAtS });
    else if (Number.isFinite(value)) ranked.push({ seed, value });
  });
  for (const list of [ranked, diverged]) list.sort((a, b) => a.value - b.value);
  return { ranked, diverged, total: trials.divergedAtS.length };
}

/** The edges of bars that are equally wide on the axis, and the percentage of all trials in each. */
export function histogramOf(
  { ranked, total }: Ranking,
  isLogarithmic: boolean,
): Pick<Series, 'x' | 'values'> {
  const [toAxis, fromAxis] = isLogarithmic ? [Math.log, Math.exp] : [Number, Number];
  const start = toAxis(ranked[0].value);
  const barCount = Math.min(MAX_BARS, Math.ceil(Math.sqrt(ranked.length)));
  const width = (toAxis(ranked[ranked.length - 1].value) - start) / barCount;
  if (width === 0) return { x: new Float64Array(), values: new Float64Array() };

  const x = Float64Array.from({ length: barCount + 1 }, (_, edge) =>
    fromAxis(start + edge * width),
  );
  const values = new Float64Array(x.length);
  for (const { value } of ranked) {
    values[Math.min(barCount - 1, Math.floor((toAxis(value) - start) / width))] += 100 / total;
  }
  return { x, values };
}
