import type { ReactElement } from 'react';
import type { FilterCatalog } from '@shared/api';
import { seedSchema } from '@shared/fields';
import { api } from '../api/client';
import { ConditionFields } from '../fields/ConditionFields';
import {
  loadBuiltIns,
  AS_IT_IS,
  conditionsProblem,
  requestOf,
  scenarioUnder,
  type BuiltIn,
  type Conditions,
} from '../fields/conditions';
import { filterGroups } from '../fields/filterForm';
import { NameField } from '../fields/Labelled';
import { JobDialog } from '../jobs/JobDialog';
import { useLoaded, openDialogOver } from '../state/dialogs';
import { toggled } from '../ui/choices';
import { NumberInput, type TypedNumber } from '../ui/NumberInput';
import { useDraft } from '../ui/useDraft';

interface RunDraft {
  scenario: string;
  /** The filters are kept sorted, so that unticking and ticking one again is no change. */
  chosen: string[];
  seedInput: TypedNumber;
  name: string;
  conditions: Conditions;
}

export function NewRunDialog(): ReactElement | null {
  const catalogs = useLoaded(() => Promise.all([loadBuiltIns(), api.filters()]));
  return catalogs && <NewRunForm scenarios={catalogs[0]} catalog={catalogs[1]} />;
}

function NewRunForm({
  scenarios,
  catalog,
}: {
  scenarios: BuiltIn[];
  catalog: FilterCatalog;
}): ReactElement {
  const { draft, change, hasChanges } = useDraft<RunDraft>(() => ({
    scenario: scenarios[0].name,
    chosen: catalog.defaults.toSorted(),
    seedInput: 1,
    name: '',
    conditions: AS_IT_IS,
  }));
  const { scenario, chosen, seedInput, name, conditions } = draft;
  const { whole, description } = scenarios.find((each) => each.name === scenario) ?? scenarios[0];

  const seed = seedSchema.safeParse(seedInput);
  const filters = [...catalog.presets, ...catalog.families]
    .map((filter) => filter.name)
    .filter((each) => chosen.includes(each));
  const request = { scenario, filters, seed: seed.data, name: name.trim() || undefined };
  const seedProblem = seed.error ? `The seed ${seed.error.issues[0].message}.` : null;
  const edit = (): void =>
    openDialogOver({
      kind: 'editor',
      start: { ...request, scenario: scenarioUnder(whole, conditions) },
    });
  const editButton = (
    <button type="button" className="button" onClick={edit}>
      Edit the scenario…
    </button>
  );

  return (
    <JobDialog
      title="New run"
      className="wide-dialog"
      hasChanges={hasChanges}
      obstacle={
        filters.length === 0
          ? 'Choose at least one filter.'
          : (seedProblem ?? conditionsProblem(conditions, whole.sky))
      }
      start={() => api.startRun({ ...request, ...requestOf(conditions) })}
      extras={editButton}
    >
      <div className="form">
        <label htmlFor="run-scenario">Flight</label>
        <select
          id="run-scenario"
          className="field"
          aria-describedby="run-scenario-description"
          value={scenario}
          onChange={(event) => change({ scenario: event.target.value })}
        >
          {scenarios.map((each) => (
            <option key={each.name} value={each.name}>
              {each.title}
            </option>
          ))}
        </select>
        <p id="run-scenario-description" className="muted scenario-description">
          {description}
        </p>
        <ConditionFields
          key={scenario}
          scenario={whole}
          conditions={conditions}
          onChange={(changed) => change({ conditions: changed })}
        />

        <span id="run-filters">Filters</span>
        <span className="chosen-filters">{filters.join(', ') || 'None'}</span>
        <div className="filter-checks" role="group" aria-labelledby="run-filters">
          {filterGroups(catalog).map(({ title, members }) => (
            <fieldset key={title}>
              <legend>{title}</legend>
              {members.map((filter) => (
                <label key={filter.name} title={filter.description}>
                  <input
                    type="checkbox"
                    checked={chosen.includes(filter.name)}
                    onChange={() => change({ chosen: toggled(chosen, filter.name).toSorted() })}
                  />
                  <span>{filter.name}</span> <span className="muted">{filter.description}</span>
                </label>
              ))}
            </fieldset>
          ))}
        </div>

        <label htmlFor="run-seed">Seed</label>
        <NumberInput
          id="run-seed"
          className="field"
          aria-invalid={!seed.success}
          value={seedInput}
          onChange={(typed) => change({ seedInput: typed })}
        />

        <NameField value={name} onChange={(typed) => change({ name: typed })} />
      </div>
    </JobDialog>
  );
}
