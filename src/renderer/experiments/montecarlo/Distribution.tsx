import { useMemo, type ReactElement } from 'react';
import { MEASURE_LABELS } from '@shared/view/measureTable';
import type { StudyMeasureName } from '@shared/run/summary';
import type { ColorName } from '../../ui/palette';
import { spansDecades, type Graph } from '../../graph/graph';
import { GraphFigure } from '../../graph/GraphFigure';
import { measureText } from '../spreadText';
import { histogramOf, type Ranking } from './ranking';

interface DistributionProps {
  ranking: Ranking;
  measure: StudyMeasureName;
  color: ColorName;
  onOpen: (seed: number) => void;
}

/** Up to this many, each trial is a dot. */
const MAX_MARKED = 200;

/** Every trial is a point of the cumulative curve. Those that diverged keep it short of 100 %. */
function distributionGraph(ranking: Ranking, measure: StudyMeasureName, color: ColorName): Graph {
  const { ranked, total } = ranking;
  const values = ranked.map(({ value }) => value);
  const isLogarithmic = spansDecades([values[0], values[values.length - 1]]);
  return {
    title: 'Trials, %',
    x: { label: MEASURE_LABELS[measure], values, isLogarithmic },
    range: [0, 104],
    curves: [
      {
        label: 'at or below',
        color,
        style: ranked.length <= MAX_MARKED ? 'marked' : 'line',
        values: ranked.map((_, index) => (100 * (index + 1)) / total),
      },
    ],
    histogram: { label: 'within a bar', color, bars: histogramOf(ranking, isLogarithmic) },
    describe: (_curve, index) =>
      `Seed ${ranked[index].seed}: ${measureText(values[index], measure)}, rank ${index + 1} of ${total}`,
  };
}

export function Distribution({ ranking, measure, color, onOpen }: DistributionProps): ReactElement {
  const graph = useMemo(
    () => (ranking.ranked.length > 0 ? distributionGraph(ranking, measure, color) : null),
    [ranking, measure, color],
  );
  if (!graph) {
    const isAllDiverged = ranking.diverged.length === ranking.total;
    return (
      <p className="result-note">
        {isAllDiverged ? 'Every trial diverged.' : 'No trial has this measure.'}
      </p>
    );
  }
  return <GraphFigure graph={graph} onPick={({ index }) => onOpen(ranking.ranked[index].seed)} />;
}
