import { Play } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { seconds } from '@shared/format';
import type { StudyMeasureName } from '@shared/run/summary';
import { spansDecades } from '@shared/series/axes';
import { columnOf, type Plot, type Series } from '@shared/series/plot';
import type { SeriesColor } from '@shared/view/colors';
import { MEASURE_LABELS, isSmallestBest } from '@shared/view/measureTable';
import { PlotFigure } from '../../plots/PlotFigure';
import { measureText } from '../spreadText';
import { histogramOf, type Ranking, type RankedTrial } from './ranking';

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

interface TrialListProps {
  ranking: Ranking;
  measure: StudyMeasureName;
  onOpen: (seed: number) => void;
}

const MAX_DIVERGED_LISTED = 50;

/** Picks the trials with the max, the median and the min of the measure. */
function notableTrials(
  ranked: RankedTrial[],
  measure: StudyMeasureName,
): [title: string, trial: RankedTrial][] {
  const [top, bottom] = isSmallestBest(measure) ? ['Worst', 'Best'] : ['Highest', 'Lowest'];
  const last = ranked.length - 1;
  if (last < 1) return ranked.map((trial) => ['Only', trial]);
  const middle: [string, RankedTrial][] =
    last > 1 ? [['Median', ranked[Math.floor(last / 2)]]] : [];
  return [[top, ranked[last]], ...middle, [bottom, ranked[0]]];
}

export function TrialList({
  ranking: { ranked, diverged },
  measure,
  onOpen,
}: TrialListProps): ReactElement {
  const item = (title: string, seed: number, outcome: string, className?: string): ReactElement => (
    <li key={seed}>
      <button onClick={() => onOpen(seed)}>
        <Play size={11} aria-hidden />
        <span className={className}>{title}</span> <span className="muted">seed {seed}</span>{' '}
        <span>{outcome}</span>
      </button>
    </li>
  );
  const unlisted = diverged.length - MAX_DIVERGED_LISTED;
  return (
    <section className="trial-list">
      <h3>
        Replay a trial{' '}
        {diverged.length > 0 && ranked.length > 0 && (
          <span className="muted">ranked among those that did not diverge</span>
        )}
      </h3>
      <ul aria-label="Trials">
        {notableTrials(ranked, measure).map(([title, { seed, value }]) =>
          item(title, seed, measureText(value, measure)),
        )}
        {diverged
          .slice(0, MAX_DIVERGED_LISTED)
          .map(({ seed, value }) => item('Diverged', seed, `at ${seconds(value)}`, 'poor'))}
        {unlisted > 0 && <li className="result-note">{unlisted} more diverged later.</li>}
      </ul>
    </section>
  );
}
