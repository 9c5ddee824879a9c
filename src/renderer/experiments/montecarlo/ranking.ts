import type { SolutionDetails } from '@shared/experiments/experiment';
import type { StudyMeasureName } from '@shared/run/summary';
import type { Bar } from '../../graph/graph';

export interface RankedTrial {
  seed: number;
  value: number;
}

export interface Ranking {
  /** The trials that kept going and have the measure, least first. */
  ranked: RankedTrial[];
  /** With the time of its divergence as each one's value, earliest first. */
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

/** Bars of equal width on the axis, each as high as its percentage of all the trials. */
export function histogramOf({ ranked, total }: Ranking, isLogarithmic: boolean): Bar[] {
  const [toAxis, fromAxis] = isLogarithmic ? [Math.log, Math.exp] : [Number, Number];
  const start = toAxis(ranked[0].value);
  const length = Math.min(MAX_BARS, Math.ceil(Math.sqrt(ranked.length)));
  const width = (toAxis(ranked[ranked.length - 1].value) - start) / length;
  if (width === 0) return [];

  const bars = Array.from({ length }, (_, index) => ({
    from: fromAxis(start + index * width),
    to: fromAxis(start + (index + 1) * width),
    height: 0,
  }));
  for (const { value } of ranked) {
    const index = Math.min(length - 1, Math.floor((toAxis(value) - start) / width));
    bars[index].height += 100 / total;
  }
  return bars;
}
