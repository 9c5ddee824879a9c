import { useMemo, type ReactElement } from 'react';
import { MEASURE_LABELS } from '@shared/view/measureTable';
import type { StudyMeasureName } from '@shared/run/summary';
import { spansDecades } from '@shared/series/axes';
import { columnOf, type Plot, type Series } from '@shared/series/plot';
import type { SeriesColor } from '@shared/view/colors';
import { PlotFigure } from '../../plots/PlotFigure';
import { measureText } from '../spreadText';
import { histogramOf, type Ranking } from './ranking';

interface DistributionProps {
  ranking: Ranking;
  measure: StudyMeasureName;
  color: SeriesColor;
  onOpen: (seed: number) => void;
}

/** With no more trials than this, each is marked by a dot. */
const MAX_MARKED = 200;

/** Every trial is a point of the cumulative curve. Those that diverged keep it short of 100 %. */
function distributionPlot(ranking: Ranking, measure: StudyMeasureName, color: SeriesColor): Plot {
  const { ranked, total } = ranking;
  const x = columnOf(ranked.map(({ value }) => value));
  const isLogarithmic = spansDecades([x[0], x[x.length - 1]]);
  const cumulative: Series = {
    label: 'at or below',
    color,
    style: ranked.length <= MAX_MARKED ? 'marked' : 'line',
    x,
    values: x.map((_, index) => (100 * (index + 1)) / total),
  };
  const histogram = histogramOf(ranking, isLogarithmic);
  return {
    title: 'Trials',
    unit: '%',
    x: { label: MEASURE_LABELS[measure], isLogarithmic },
    y: { range: [0, 104] },
    series: [cumulative, { label: 'within a bar', color, style: 'histogram', ...histogram }],
    describe: (_series, row) =>
      `Seed ${ranked[row].seed}: ${measureText(x[row], measure)}, rank ${row + 1} of ${total}`,
  };
}

export function Distribution({ ranking, measure, color, onOpen }: DistributionProps): ReactElement {
  const plot = useMemo(
    () => (ranking.ranked.length > 0 ? distributionPlot(ranking, measure, color) : null),
    [ranking, measure, color],
  );
  if (!plot) {
    const isAllDiverged = ranking.diverged.length === ranking.total;
    return (
      <p className="result-note">
        {isAllDiverged ? 'Every trial diverged.' : 'No trial has this measure.'}
      </p>
    );
  }
  return <PlotFigure plot={plot} onPick={({ row }) => onOpen(ranking.ranked[row].seed)} />;
}
