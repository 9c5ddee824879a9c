import { useMemo, useState, type ReactElement } from 'react';
import {
  COMPARISONS,
  searchableChoicesFor,
  searchSeries,
  type SeriesSearch,
} from '@shared/series/search';
import { usePlotSubject } from '../plots/usePlotSubject';
import type { ReplayProps } from '../state/replay';
import { NumberInput, type TypedNumber } from '../ui/NumberInput';
import { EventList } from './EventList';

/** Finds the times at which any series of any plot is past a value. */
export function SeriesSearchForm({ replay }: ReplayProps): ReactElement {
  const subject = usePlotSubject(replay);
  const [choiceId, setChoiceId] = useState<string>();
  const [seriesIndex, setSeriesIndex] = useState(0);
  const [comparison, setComparison] = useState<SeriesSearch['comparison']>('over');
  const [limit, setLimit] = useState<TypedNumber>(undefined);

  const { choices, choice, candidates } = useMemo(() => {
    const choices = searchableChoicesFor(subject);
    const choice = choices.find(({ id }) => id === choiceId) ?? choices[0];
    const plots = choice.build(subject);
    const candidates = plots.flatMap((plot) =>
      plot.series.map((series) => ({
        plot,
        series,
        name: plots.length > 1 ? `${series.label} · ${plot.title}` : series.label,
      })),
    );
    return { choices, choice, candidates };
  }, [choiceId, subject]);
  const chosen = candidates.at(seriesIndex) ?? candidates.at(0);
  const isReady = chosen !== undefined && typeof limit === 'number';
  const matches = useMemo(
    () => (isReady ? searchSeries(subject.run.timeS, { ...chosen, comparison, limit }) : []),
    [isReady, subject, chosen, comparison, limit],
  );

  const choosePlot = (id: string): void => {
    setChoiceId(id);
    setSeriesIndex(0);
  };
  const prompt = chosen
    ? 'Type a number to search for.'
    : 'The solutions on show have no such series.';
  return (
    <>
      <div className="event-tools series-search" role="search" aria-label="Series search">
        <select
          className="field"
          aria-label="Quantity"
          autoFocus
          value={choice.id}
          onChange={(event) => choosePlot(event.target.value)}
        >
          {choices.map(({ id, group, label }) => (
            <option key={id} value={id}>
              {group === 'Errors' ? `Error: ${label[0].toLowerCase()}${label.slice(1)}` : label}
            </option>
          ))}
        </select>
        <select
          className="field"
          aria-label="Series"
          value={seriesIndex}
          onChange={(event) => setSeriesIndex(Number(event.target.value))}
        >
          {candidates.map(({ name }, index) => (
            <option key={name} value={index}>
              {name}
            </option>
          ))}
        </select>
        <div>
          <select
            className="field"
            aria-label="Comparison"
            value={comparison}
            onChange={(event) => setComparison(event.target.value as SeriesSearch['comparison'])}
          >
            {Object.keys(COMPARISONS).map((each) => (
              <option key={each}>{each}</option>
            ))}
          </select>
          <NumberInput
            aria-label="Value"
            aria-invalid={typeof limit === 'string'}
            value={limit}
            onChange={setLimit}
          />
          <span className="muted">{chosen?.plot.unit}</span>
        </div>
      </div>
      <EventList replay={replay} events={matches} hint={isReady ? 'It never is.' : prompt} />
    </>
  );
}
