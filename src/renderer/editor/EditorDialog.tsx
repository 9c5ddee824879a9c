import './editor.css';
import { TriangleAlert } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { FilterCatalog } from '@shared/api';
import { messageOf } from '@shared/errors';
import { joinFilter, splitFilter } from '@shared/filterText';
import { LIMITS } from '@shared/limits';
import type { Scenario } from '@shared/scenario/scenario';
import { readScenario, writeScenario } from '@shared/scenario/scenarioFile';
import { api } from '../api/client';
import { useLoaded } from '../api/useLoaded';
import { filtersProblem } from '../fields/filterForm';
import { FilterList } from '../fields/FilterList';
import { JobDialog } from '../jobs/JobDialog';
import type { EditorStart } from '../state/dialogs';
import { Problem } from '../ui/Dialog';
import { chooseFiles, saveFile } from '../ui/files';
import { Draft, NUMBER_GROUPS, titleOf } from './draft';
import { FaultsSection } from './FaultsSection';
import { RouteSection } from './RouteSection';
import { AlmanacSection, GeneralSection, GyroSection, NumbersSection } from './sections';
import { SkySection } from './SkySection';

async function scenarioOf({ scenario: given, seed, name }: EditorStart): Promise<Scenario> {
  const scenario =
    typeof given === 'object'
      ? given
      : await api.scenario(given ?? (await api.scenarios())[0].name);
  return { ...scenario, seed: seed ?? scenario.seed, name: name ?? scenario.name };
}

export function EditorDialog({ start }: { start: EditorStart }): ReactElement | null {
  const loaded = useLoaded(() => Promise.all([scenarioOf(start), api.filters()]));
  if (!loaded) return null;
  const [scenario, catalog] = loaded;
  return (
    <Editor
      scenario={scenario}
      catalog={catalog}
      filterTexts={start.filters ?? catalog.defaults}
      firstTitle={start.section ?? 'Route'}
    />
  );
}

async function chooseScenario(): Promise<Scenario | undefined> {
  const file = (await chooseFiles({ accept: '.json,.jsonc' })).at(0);
  if (!file) return undefined;
  if (file.size > LIMITS.scenarioFileBytes) {
    throw new Error(`${file.name} is over the limit of ${LIMITS.scenarioFileBytes} bytes`);
  }
  return readScenario(new Uint8Array(await file.arrayBuffer()), file.name);
}

interface EditorProps {
  scenario: Scenario;
  catalog: FilterCatalog;
  filterTexts: string[];
  firstTitle: string;
}

function Editor({
  scenario: initial,
  catalog,
  filterTexts,
  firstTitle,
}: EditorProps): ReactElement {
  const [draft, setDraft] = useState(() => new Draft(initial));
  const [filters, setFilters] = useState(() => filterTexts.map(splitFilter));
  const [untouched] = useState({ draft, filters });
  const [openTitle, setOpenTitle] = useState(firstTitle);
  const [loads, setLoads] = useState(0);
  const [fileProblem, setFileProblem] = useState<string | null>(null);

  const props = { draft, onChange: setDraft };
  const section = (
    title: string,
    keys: string[],
    content: ReactElement,
  ): { title: string; isWrong: boolean; content: ReactElement } => ({
    title,
    content,
    isWrong: keys.some((key) => draft.hasProblemUnder(key)),
  });
  const sections = [
    section(
      'General',
      ['name', 'description', 'phaseEndsS', 'seed', 'untilS'],
      <GeneralSection {...props} />,
    ),
    section('Route', ['path'], <RouteSection {...props} />),
    {
      title: 'Filters',
      isWrong: filtersProblem(catalog, filters) !== null,
      content: <FilterList catalog={catalog} filters={filters} onChange={setFilters} />,
    },
    section('Faults', ['faults'], <FaultsSection {...props} />),
    section('Sky', ['sky', 'startUtc', 'satellitesOut'], <SkySection {...props} />),
    section('Almanac errors', ['almanacErrors'], <AlmanacSection {...props} />),
    ...NUMBER_GROUPS.map((group) =>
      section(
        titleOf(group),
        [group],
        group === 'gyro' ? <GyroSection {...props} /> : <NumbersSection {...props} group={group} />,
      ),
    ),
  ];
  const wrong = sections.filter(({ isWrong }) => isWrong).map(({ title }) => title);

  const load = async (): Promise<void> => {
    const loaded = await chooseScenario();
    if (!loaded) return;
    setDraft(new Draft(loaded));
    setLoads(loads + 1);
    setFileProblem(null);
  };
  const save = (): void => {
    if (draft.scenario) {
      saveFile(
        'scenario.json',
        new Blob([writeScenario(draft.scenario)], { type: 'application/json' }),
      );
    }
  };
  const fileButtons = (
    <>
      <button
        type="button"
        className="button"
        onClick={() => void load().catch((error: unknown) => setFileProblem(messageOf(error)))}
      >
        Load…
      </button>
      <button type="button" className="button" disabled={!draft.scenario} onClick={save}>
        Save…
      </button>
    </>
  );

  return (
    <JobDialog
      title="Scenario"
      className="editor-dialog"
      hasChanges={draft !== untouched.draft || filters !== untouched.filters}
      obstacle={wrong.length > 0 ? `Mend what is marked in: ${wrong.join(', ')}.` : null}
      start={() => api.startRun({ scenario: draft.scenario, filters: filters.map(joinFilter) })}
      extras={fileButtons}
    >
      <p className="editor-description">
        <b>{draft.cell('name')}</b> <span className="muted">{draft.cell('description')}</span>
      </p>
      <div className="editor">
        <nav aria-label="Parts of the scenario">
          {sections.map(({ title, isWrong }) => (
            <button
              key={title}
              type="button"
              aria-current={title === openTitle}
              onClick={() => setOpenTitle(title)}
            >
              {title}
              {isWrong && <TriangleAlert className="poor" size={13} aria-hidden />}
            </button>
          ))}
        </nav>
        <div
          key={`${openTitle}/${loads}`}
          className="editor-section"
          role="group"
          aria-label={openTitle}
        >
          {sections.find(({ title }) => title === openTitle)?.content}
        </div>
      </div>
      <Problem text={fileProblem} />
    </JobDialog>
  );
}
