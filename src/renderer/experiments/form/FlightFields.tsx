import type { ReactElement } from 'react';
import type { ScenarioInfo } from '@shared/api';
import { summaryOf, useWorkspace } from '../../state/workspace';
import { NumberInput } from '../../ui/NumberInput';
import type { ExperimentDraft } from './experimentDraft';

interface FlightFieldsProps {
  scenarios: ScenarioInfo[];
  draft: ExperimentDraft;
  onChange: (changes: Partial<ExperimentDraft>) => void;
}

/** No built-in scenario has this name. */
const OPEN_RUN = '';

export function FlightFields({ scenarios, draft, onChange }: FlightFieldsProps): ReactElement {
  const replay = useWorkspace((workspace) => workspace.replay);
  const choose = (name: string): void =>
    onChange({ scenario: replay?.run.scenario && name === OPEN_RUN ? replay.run.scenario : name });
  return (
    <>
      <label htmlFor="experiment-flight">Flight</label>
      <div className="flight-fields">
        <select
          id="experiment-flight"
          className="field"
          value={typeof draft.scenario === 'string' ? draft.scenario : OPEN_RUN}
          onChange={(event) => choose(event.target.value)}
        >
          {scenarios.map(({ name, title }) => (
            <option key={name} value={name}>
              {title}
            </option>
          ))}
          {replay?.run.scenario && (
            <option value={OPEN_RUN}>
              That of run {replay.id}: {summaryOf(replay).name}
            </option>
          )}
        </select>
        <label htmlFor="experiment-until">until</label>
        <NumberInput
          id="experiment-until"
          placeholder="its end"
          value={draft.untilS}
          onChange={(untilS) => onChange({ untilS })}
        />
        <span className="muted">s</span>
      </div>
    </>
  );
}
