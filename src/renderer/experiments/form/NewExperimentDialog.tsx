import './form.css';
import { useState, type ReactElement } from 'react';
import type { FilterCatalog, ScenarioInfo } from '@shared/api';
import {
  DEFAULT_SEEDS,
  EXPERIMENT_TITLES,
  type ExperimentKind,
} from '@shared/experiments/experiment';
import { splitFilter } from '@shared/filterText';
import { api } from '../../api/client';
import { useLoaded } from '../../api/useLoaded';
import { FilterList } from '../../fields/FilterList';
import { NameField } from '../../fields/NameField';
import { JobDialog } from '../../jobs/JobDialog';
import { Segmented } from '../../ui/Segmented';
import { KIND_LOOKS } from '../kinds';
import { filterParameters } from '../sweep/sweepParameters';
import { AxisFields } from './AxisFields';
import {
  obstacleOf,
  requestOf,
  sizeOf,
  TABLE_5_4,
  takesFilters,
  type ExperimentDraft,
} from './experimentDraft';
import { FlightFields } from './FlightFields';

export function NewExperimentDialog({ start }: { start: ExperimentKind }): ReactElement | null {
  const catalogs = useLoaded(() => Promise.all([api.scenarios(), api.filters()]));
  return catalogs && <Form start={start} scenarios={catalogs[0]} catalog={catalogs[1]} />;
}

interface FormProps {
  start: ExperimentKind;
  scenarios: ScenarioInfo[];
  catalog: FilterCatalog;
}

function Form({ start, scenarios, catalog }: FormProps): ReactElement {
  const [draft, setDraft] = useState<ExperimentDraft>({
    kind: start,
    scenario: scenarios[0].name,
    untilS: undefined,
    filters: catalog.defaults.map(splitFilter),
    seeds: '',
    // Of the flight, since the default filters have no parameter in common.
    axes: [{ name: 'receiver.rangeNoiseM', values: '1, 3, 10, 30' }],
    name: '',
  });
  const change = (changes: Partial<ExperimentDraft>): void => setDraft({ ...draft, ...changes });
  const { kind } = draft;
  const obstacle = obstacleOf(draft, catalog);
  const fillButton = (
    <button
      type="button"
      className="button"
      onClick={() => change({ ...TABLE_5_4, scenario: scenarios[0].name })}
    >
      Fill in Table 5.4
    </button>
  );

  return (
    <JobDialog
      title="New experiment"
      className="wide-dialog experiment-dialog"
      obstacle={obstacle}
      start={() => api.startExperiment(requestOf(draft))}
      extras={kind === 'sweep' && fillButton}
    >
      <div className="form">
        <span>Kind</span>
        <div>
          <Segmented
            label="Kind"
            choices={EXPERIMENT_TITLES}
            value={kind}
            onChoose={(chosen) => change({ kind: chosen })}
          />
        </div>
        <p className="muted">{KIND_LOOKS[kind].purpose}</p>

        {kind !== 'study' && <FlightFields scenarios={scenarios} draft={draft} onChange={change} />}
        {takesFilters(kind) && (
          <>
            <span>Filters</span>
            <FilterList
              catalog={catalog}
              filters={draft.filters}
              isFolding
              onChange={(filters) => change({ filters })}
            />
          </>
        )}
        {kind === 'sweep' && (
          <>
            <span>Vary</span>
            <AxisFields
              axes={draft.axes}
              parameters={filterParameters(catalog, draft.filters)}
              onChange={(axes) => change({ axes })}
            />
          </>
        )}

        <label htmlFor="experiment-seeds">{kind === 'allan' ? 'Seed' : 'Seeds'}</label>
        <div className="seed-fields">
          <input
            id="experiment-seeds"
            className="field"
            placeholder={DEFAULT_SEEDS[kind] ?? 'The flight’s own'}
            value={draft.seeds}
            onChange={(event) => change({ seeds: event.target.value })}
          />
          {!obstacle && kind !== 'allan' && (
            <span className="muted">As FIRST-LAST. That makes {sizeOf(draft)}.</span>
          )}
        </div>

        <NameField value={draft.name} onChange={(name) => change({ name })} />
      </div>
    </JobDialog>
  );
}
