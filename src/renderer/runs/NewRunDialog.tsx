import { useState, type ReactElement } from 'react';
import type { FilterCatalog, ScenarioInfo } from '@shared/api';
import { seedSchema } from '@shared/fields';
import type { Scenario } from '@shared/scenario/scenario';
import { api } from '../api/client';
import { useLoaded } from '../api/useLoaded';
import { ConditionFields } from '../fields/ConditionFields';
import { AS_IT_IS, conditionsProblem, requestOf, scenarioUnder } from '../fields/conditions';
import { filterGroups } from '../fields/filterForm';
import { NameField } from '../fields/NameField';
import { JobDialog } from '../jobs/JobDialog';
import { replaceDialog } from '../state/dialogs';
import { NumberInput } from '../ui/NumberInput';
import { toggled } from '../ui/toggled';

type BuiltIn = ScenarioInfo & { whole: Scenario };

async function loadScenarios(): Promise<BuiltIn[]> {
  const infos = await api.scenarios();
  return Promise.all(
    infos.map(async (info) => ({ ...info, whole: await api.scenario(info.name) })),
  );
}

export function NewRunDialog(): ReactElement | null {
  const catalogs = useLoaded(() => Promise.all([loadScenarios(), api.filters()]));
  return catalogs && <NewRunForm scenarios={catalogs[0]} catalog={catalogs[1]} />;
}

function NewRunForm({
  scenarios,
  catalog,
}: {
  scenarios: BuiltIn[];
  catalog: FilterCatalog;
}): ReactElement {
  const [scenario, setScenario] = useState(scenarios[0].name);
  const [chosen, setChosen] = useState(catalog.defaults);
  const [seedInput, setSeedInput] = useState<number | string | undefined>(1);
  const [name, setName] = useState('');
  const [conditions, setConditions] = useState(AS_IT_IS);
  const { whole, description } = scenarios.find((each) => each.name === scenario) ?? scenarios[0];

  const seed = seedSchema.safeParse(seedInput);
  const filters = [...catalog.presets, ...catalog.families]
    .map((filter) => filter.name)
    .filter((each) => chosen.includes(each));
  const request = { scenario, filters, seed: seed.data, name: name.trim() || undefined };
  const seedProblem = seed.error ? `The seed ${seed.error.issues[0].message}.` : null;
  const edit = (): void =>
    replaceDialog({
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
          onChange={(event) => setScenario(event.target.value)}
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
          onChange={setConditions}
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
                    onChange={() => setChosen(toggled(chosen, filter.name))}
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
          onChange={setSeedInput}
        />

        <NameField value={name} onChange={setName} />
      </div>
    </JobDialog>
  );
}
