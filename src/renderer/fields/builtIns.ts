import type { ScenarioInfo } from '@shared/api';
import type { Scenario } from '@shared/scenario/scenario';
import { api } from '../api/client';

export type BuiltIn = ScenarioInfo & { whole: Scenario };

/** The built-in scenarios, the study's first. */
export async function loadBuiltIns(): Promise<BuiltIn[]> {
  const infos = await api.scenarios();
  return Promise.all(
    infos.map(async (info) => ({ ...info, whole: await api.scenario(info.name) })),
  );
}
