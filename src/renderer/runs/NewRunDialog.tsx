import { useEffect, useState, type ReactElement, type SubmitEvent } from 'react';
import type { FilterCatalog, RunRequest, ScenarioInfo } from '@shared/api';
import { LIMITS } from '@shared/limits';
import { api } from '../api/client';
import { closeDialog, showFailure } from '../state/workspace';
import { Dialog } from '../ui/Dialog';
import { useRunJob } from './useRunJob';

type Catalogs = [ScenarioInfo[], FilterCatalog];

function requestFrom(form: HTMLFormElement): RunRequest {
  const data = new FormData(form);
  const text = (name: string): string => (data.get(name) as string).trim();
  return {
    scenario: text('scenario'),
    filters: [...(data.getAll('preset') as string[]), ...(text('custom') ? [text('custom')] : [])],
    seed: Number(text('seed')),
    name: text('name') || undefined,
  };
}

export function NewRunDialog(): ReactElement | null {
  const [catalogs, setCatalogs] = useState<Catalogs | null>(null);
  const [hasNoFilter, setHasNoFilter] = useState(false);
  const { progress, failure, start, cancel } = useRunJob();
  useEffect(() => {
    Promise.all([api.scenarios(), api.filters()]).then(setCatalogs, (error: unknown) => {
      closeDialog();
      showFailure(error);
    });
  }, []);
  if (!catalogs) return null;

  const onSubmit = (event: SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const request = requestFrom(event.currentTarget);
    const isEmpty = request.filters?.length === 0;
    setHasNoFilter(isEmpty);
    if (!isEmpty) start(request);
  };
  const dismiss = (): void => {
    cancel();
    closeDialog();
  };
  const problem = hasNoFilter ? 'Choose at least one filter.' : failure;

  return (
    <Dialog title="New run" onDismiss={dismiss}>
      <form onSubmit={onSubmit}>
        <fieldset className="run-form" disabled={progress !== null}>
          <RunFields scenarios={catalogs[0]} filters={catalogs[1]} />
        </fieldset>
        {problem && (
          <p className="poor run-problem" role="alert">
            {problem}
          </p>
        )}
        <footer>
          {progress && (
            <label className="run-progress">
              {progress.stage}
              <progress value={progress.fraction} />
            </label>
          )}
          <button type="button" className="button" onClick={dismiss}>
            Cancel
          </button>
          <button className="button primary" disabled={progress !== null}>
            Run
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

function RunFields(props: { scenarios: ScenarioInfo[]; filters: FilterCatalog }): ReactElement {
  const { presets, defaults } = props.filters;
  return (
    <>
      <label htmlFor="run-scenario">Flight</label>
      <select id="run-scenario" name="scenario" className="field">
        {props.scenarios.map(({ name, title }) => (
          <option key={name} value={name}>
            {title}
          </option>
        ))}
      </select>

      <span id="run-filters">Filters</span>
      <div className="presets" role="group" aria-labelledby="run-filters">
        {presets.map(({ name, filter, description }) => (
          <label key={name} title={filter}>
            <input
              type="checkbox"
              name="preset"
              value={name}
              defaultChecked={defaults.includes(name)}
            />
            <span>{name}</span> <span className="muted">{description}</span>
          </label>
        ))}
      </div>

      <label htmlFor="run-custom">Own filter</label>
      <input
        id="run-custom"
        name="custom"
        className="field"
        placeholder="Optional, such as adr:qa=1,beta=0.1"
        spellCheck={false}
      />

      <label htmlFor="run-seed">Seed</label>
      <input
        id="run-seed"
        name="seed"
        className="field"
        type="number"
        min={0}
        max={LIMITS.seed}
        defaultValue={1}
        required
      />

      <label htmlFor="run-name">Name</label>
      <input
        id="run-name"
        name="name"
        className="field"
        placeholder="Optional"
        maxLength={LIMITS.nameLength}
      />
    </>
  );
}
