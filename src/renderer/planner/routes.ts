import type { Scenario } from '@shared/scenario/scenario';
import { loadBuiltIns } from '../fields/builtIns';
import { useWorkspace } from '../state/workspace';

export interface Route {
  label: string;
  scenario: Scenario;
}

/** What can be planned for: the given route, that of the open run, and the built-in ones. */
export async function loadRoutes(given: Scenario | undefined): Promise<Route[]> {
  const routes: Route[] = given ? [{ label: given.name, scenario: given }] : [];
  const { replay } = useWorkspace.getState();
  if (replay?.run.scenario) {
    const { scenario } = replay.run;
    routes.push({ label: `That of run ${replay.id}: ${scenario.name}`, scenario });
  }
  const builtIn = (await loadBuiltIns()).map(({ whole }) => whole);
  // Most built-in scenarios fly one route.
  const byPath = Map.groupBy(builtIn, ({ path }) => JSON.stringify(path));
  for (const [scenario] of byPath.values()) routes.push({ label: scenario.name, scenario });
  return routes;
}
