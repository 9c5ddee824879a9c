import { Play } from 'lucide-react';
import type { ReactElement } from 'react';
import { seconds } from '@shared/format';
import type { StudyMeasureName } from '@shared/run/summary';
import { measureText } from '../spreadText';
import type { Ranking, RankedTrial } from './ranking';

interface TrialListProps {
  ranking: Ranking;
  measure: StudyMeasureName;
  onOpen: (seed: number) => void;
}

const MAX_DIVERGED_LISTED = 50;

/** A σ, or a ratio to it, is not worse for being large. */
function notableTrials(
  ranked: RankedTrial[],
  measure: StudyMeasureName,
): [title: string, trial: RankedTrial][] {
  const [top, bottom] = measure.includes('Sigma') ? ['Highest', 'Lowest'] : ['Worst', 'Best'];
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
