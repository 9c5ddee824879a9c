import type { ScenarioInfo } from '@shared/api';
import type { Scenario } from '@shared/scenario/scenario';
import { api } from '../api/client';

export type BuiltIn = ScenarioInfo & { whole: Scenario };

/** Loads the built-in scenarios, of which the study's is the first. */
export async function loadBuiltIns(): Promise<BuiltIn[]> {
  const infos = await api.scenarios();
  return Promise.all(
    infos.map(async (info) => ({ ...info, whole: await api.scenario(info.name) })),
  );
}
