import { useMemo, type ReactElement } from 'react';
import { asSentence } from '@shared/format';
import type { Scenario } from '@shared/scenario/scenario';
import { scenarioWarnings, type ScenarioWarning } from '@shared/scenario/warnings';
import { api } from '../api/client';
import { useAnswer } from '../api/useAnswer';
import type { DraftProps } from './draft';

/** Shows the warnings about one field. */
export function Warnings({
  warnings,
  path,
}: Pick<DraftProps, 'warnings'> & { path: string }): ReactElement[] {
  return warnings
    .filter((warning) => warning.path === path)
    .map(({ message }) => (
      <span key={message} className="editor-warning warning">
        {message}
      </span>
    ));
}

async function warningsOf(scenario: Scenario, signal: AbortSignal): Promise<ScenarioWarning[]> {
  const { path, untilS = Infinity } = scenario;
  if (path.kind === 'track') {
    const endS = Math.min(path.timeS[path.timeS.length - 1], untilS);
    return scenarioWarnings(scenario, { endS, passingHeightsM: [] });
  }
  try {
    return scenarioWarnings(scenario, await api.flightOutcome(scenario, signal));
  } catch (error) {
    const message = `The route could not be flown: ${asSentence(error)}`;
    return [...scenarioWarnings(scenario), { path: 'path.waypoints', message }];
  }
}

/**
 * The service flies the route after each change. The last warnings stay until it has, so no row
 * jumps.
 */
export function useWarnings(scenario: Scenario | undefined): ScenarioWarning[] {
  const question = useMemo(
    () => (scenario ? (signal: AbortSignal) => warningsOf(scenario, signal) : null),
    [scenario],
  );
  return useAnswer(question).data ?? [];
}
