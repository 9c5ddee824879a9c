import './form.css';
import { useState, type ReactElement } from 'react';
import type { FilterCatalog } from '@shared/api';
import {
  DEFAULT_SEEDS,
  EXPERIMENT_TITLES,
  type ExperimentKind,
} from '@shared/experiments/experiment';
import { splitFilter } from '@shared/filterText';
import { api } from '../../api/client';
import { loadBuiltIns } from '../../fields/conditions';
import { FilterList } from '../../fields/FilterFields';
import { NameField } from '../../fields/Labelled';
import { JobDialog } from '../../jobs/JobDialog';
import { useLoaded } from '../../state/dialogs';
import { summaryOf, useWorkspace } from '../../state/workspace';
import { Segmented } from '../../ui/choices';
import { useAskFirst } from '../../ui/Dialog';
import { useDraft } from '../../ui/useDraft';
import { KIND_LOOKS } from '../kinds';
import {
  obstacleOf,
  parametersOf,
  requestOf,
  sizeOf,
  TABLE_5_4,
  takesFilters,
  type ExperimentDraft,
  type FlightChoice,
} from './experimentDraft';
import { AxisFields, FlightFields } from './ExperimentFields';

/**
 * Gives the built-in flights and that of the open run. It is read once, as another run may open
 * behind the dialog.
 */
async function loadFlights(): Promise<FlightChoice[]> {
  const { replay } = useWorkspace.getState();
  const builtIns = await loadBuiltIns();
  const scenario = replay?.run.provenance.scenario;
  if (!replay || !scenario) return builtIns;
  const title = `That of run ${replay.id}: ${summaryOf(replay).name}`;
  return [...builtIns, { name: '', title, whole: scenario }];
}

export function NewExperimentDialog({ start }: { start: ExperimentKind }): ReactElement | null {
  const catalogs = useLoaded(() => Promise.all([loadFlights(), api.filters()]));
  return catalogs && <Form start={start} flights={catalogs[0]} catalog={catalogs[1]} />;
}

function FillButton({ onFill }: { onFill: () => void }): ReactElement {
  const askFirst = useAskFirst();
  const loss = 'Table 5.4 will replace the flight, the filters, the parameters and the name.';
  return (
    <button type="button" className="button" onClick={() => askFirst(onFill, loss)}>
      Fill in Table 5.4
    </button>
  );
}

interface FormProps {
  start: ExperimentKind;
  flights: FlightChoice[];
  catalog: FilterCatalog;
}

function Form({ start, flights, catalog }: FormProps): ReactElement {
  // Looking at another kind is not a change.
  const [kind, setKind] = useState(start);
  const {
    draft: fields,
    change,
    hasChanges,
  } = useDraft<Omit<ExperimentDraft, 'kind'>>(() => ({
    flight: flights[0],
    untilS: undefined,
    filters: catalog.defaults.map(splitFilter),
    seeds: '',
    // The default is a parameter of the flight, since the default filters have none in common.
    axes: [{ name: 'receiver.rangeNoiseM', values: '1, 3, 10, 30' }],
    name: '',
  }));
  const draft = { ...fields, kind };
  const obstacle = obstacleOf(draft, catalog);
  const fillButton = <FillButton onFill={() => change({ ...TABLE_5_4, flight: flights[0] })} />;

  return (
    <JobDialog
      title="New experiment"
      className="wide-dialog experiment-dialog"
      hasChanges={hasChanges}
      obstacle={obstacle}
      start={() => api.startExperiment(requestOf(draft))}
      extras={kind === 'sweep' && fillButton}
    >
      <div className="form">
        <span>Kind</span>
        <div>
          <Segmented label="Kind" choices={EXPERIMENT_TITLES} value={kind} onChoose={setKind} />
        </div>
        <p className="muted">{KIND_LOOKS[kind].purpose}</p>

        {kind !== 'study' && <FlightFields flights={flights} draft={draft} onChange={change} />}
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
              parameters={parametersOf(draft, catalog)}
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
