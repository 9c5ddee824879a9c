/**
 * The editor's content is a draft and its filters. It is read from and written to a scenario file
 * here.
 */
import type { FilterCatalog } from '@shared/api';
import { quote } from '@shared/errors';
import { joinFilter, splitFilter, type FilterParts } from '@shared/filterText';
import { LIMITS } from '@shared/limits';
import { isSameData } from '@shared/sameData';
import type { Scenario } from '@shared/scenario/scenario';
import { readScenario, scenarioFileName, writeScenario } from '@shared/scenario/scenarioFile';
import { chooseFiles, saveFile } from '../ui/files';
import { draftOf, type Draft } from './draft';

export interface Catalogs {
  builtIns: Scenario[];
  catalog: FilterCatalog;
}

export interface EditorContent {
  draft: Draft;
  filters: FilterParts[];
}

export function contentOf(
  { filters: filterTexts, ...scenario }: Scenario,
  { builtIns, catalog }: Catalogs,
): EditorContent {
  const filters = (filterTexts ?? catalog.defaults).map(splitFilter);
  const known = [...catalog.presets, ...catalog.families].map(({ name }) => name);
  const unknown = filters.find(({ name }) => !known.includes(name));
  if (unknown) throw new Error(`The scenario names ${quote(unknown.name)}, which is no filter.`);
  return { draft: draftOf(scenario, builtIns), filters };
}

export function isSameContent(a: EditorContent, b: EditorContent): boolean {
  return isSameData(a.draft.data, b.draft.data) && isSameData(a.filters, b.filters);
}

export async function chooseScenario(): Promise<Scenario | undefined> {
  const file = (await chooseFiles({ accept: '.json,.jsonc' })).at(0);
  if (!file) return undefined;
  if (file.size > LIMITS.scenarioFileBytes) {
    throw new Error(`${file.name} is over the limit of ${LIMITS.scenarioFileBytes} bytes`);
  }
  return readScenario(new Uint8Array(await file.arrayBuffer()), file.name);
}

/**
 * The default filters are left out, so that Pelorus 1.0.0, which knows no such field, opens the
 * file.
 */
export function saveScenario(
  scenario: Scenario,
  filters: FilterParts[],
  catalog: FilterCatalog,
): void {
  const texts = filters.map(joinFilter);
  const whole = isSameData(texts, catalog.defaults) ? scenario : { ...scenario, filters: texts };
  const content = new Blob([writeScenario(whole)], { type: 'application/json' });
  saveFile(scenarioFileName(scenario), content);
}
