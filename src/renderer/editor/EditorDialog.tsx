import './editor.css';
import { TriangleAlert } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { messageOf } from '@shared/errors';
import { joinFilter } from '@shared/filterText';
import { api } from '../api/client';
import { loadBuiltIns } from '../fields/conditions';
import { FilterList } from '../fields/FilterFields';
import { filtersProblem } from '../fields/filterForm';
import { JobDialog } from '../jobs/JobDialog';
import { useLoaded, type EditorStart } from '../state/dialogs';
import { Problem, useAskFirst } from '../ui/Dialog';
import { NUMBER_GROUPS, titleOf, relabelled, type Draft } from './draft';
import {
  chooseScenario,
  contentOf,
  isSameContent,
  saveScenario,
  type Catalogs,
  type EditorContent,
} from './editorFile';
import { RouteSection } from './RouteSection';
import {
  FaultsSection,
  AlmanacSection,
  GeneralSection,
  GyroSection,
  NumbersSection,
} from './sections';
import { SkySection } from './SkySection';
import { useWarnings } from './warnings';

interface EditorProps extends Catalogs {
  first: EditorContent;
  firstTitle: string;
}

async function loadEditor(start: EditorStart): Promise<EditorProps> {
  const [infos, catalog] = await Promise.all([loadBuiltIns(), api.filters()]);
  const catalogs = { builtIns: infos.map(({ whole }) => whole), catalog };
  const given = start.scenario ?? infos[0].whole;
  const scenario = typeof given === 'string' ? await api.scenario(given) : given;
  const { seed = scenario.seed, name = scenario.name, filters = scenario.filters } = start;
  const first = contentOf({ ...scenario, seed, name, filters }, catalogs);
  return { ...catalogs, first, firstTitle: start.section ?? 'Route' };
}

export function EditorDialog({ start }: { start: EditorStart }): ReactElement | null {
  const loaded = useLoaded(() => loadEditor(start));
  return loaded && <Editor {...loaded} />;
}

interface Section {
  title: string;
  content: ReactElement;
  isWrong: boolean;
  isWarnedOf?: boolean;
}

function Editor({ first, firstTitle, builtIns, catalog }: EditorProps): ReactElement {
  const [content, setContent] = useState(first);
  // Changes are counted from the content as it was opened, or last loaded or saved.
  const [kept, setKept] = useState(first);
  const [openTitle, setOpenTitle] = useState(firstTitle);
  const [loads, setLoads] = useState(0);
  const [fileProblem, setFileProblem] = useState<string | null>(null);
  const { draft, filters } = content;
  const warnings = useWarnings(draft.scenario);

  const onChange = (changed: Draft): void =>
    setContent((latest) => ({ ...latest, draft: relabelled(latest.draft, changed, builtIns) }));
  const props = { draft, warnings, onChange };
  const section = (title: string, keys: string[], fields: ReactElement): Section => ({
    title,
    content: fields,
    isWrong: keys.some((key) => draft.hasProblemUnder(key)),
    isWarnedOf: warnings.some(({ path }) => keys.includes(path.split('.')[0])),
  });
  const sections: Section[] = [
    section(
      'General',
      ['name', 'description', 'phaseEndsS', 'seed', 'untilS'],
      <GeneralSection {...props} />,
    ),
    section('Route', ['path'], <RouteSection {...props} />),
    {
      title: 'Filters',
      isWrong: filtersProblem(catalog, filters) !== null,
      content: (
        <FilterList
          catalog={catalog}
          filters={filters}
          onChange={(changed) => setContent({ draft, filters: changed })}
        />
      ),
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

  const show = (loaded: EditorContent): void => {
    setContent(loaded);
    setKept(loaded);
    setLoads(loads + 1);
  };
  const save = (): void => {
    if (!draft.scenario) return;
    saveScenario(draft.scenario, filters, catalog);
    setKept(content);
  };
  const fileButtons = (
    <>
      <LoadButton catalogs={{ builtIns, catalog }} onLoad={show} onProblem={setFileProblem} />
      <button
        type="button"
        className="button"
        title="Save the scenario and its filters as a file"
        disabled={wrong.length > 0}
        onClick={save}
      >
        Save…
      </button>
    </>
  );

  return (
    <JobDialog
      title="Scenario"
      className="editor-dialog"
      isLongForm
      hasChanges={!isSameContent(content, kept)}
      obstacle={wrong.length > 0 ? `Correct what is marked in: ${wrong.join(', ')}.` : null}
      start={() => api.startRun({ scenario: draft.scenario, filters: filters.map(joinFilter) })}
      extras={fileButtons}
    >
      <p className="editor-description">
        <b>{draft.cell('name')}</b> <span className="muted">{draft.cell('description')}</span>
      </p>
      <div className="editor">
        <nav aria-label="Parts of the scenario">
          {sections.map(({ title, isWrong, isWarnedOf }) => (
            <button
              key={title}
              type="button"
              aria-current={title === openTitle}
              title={!isWrong && isWarnedOf ? 'Something here will not be as written' : undefined}
              onClick={() => setOpenTitle(title)}
            >
              {title}
              {(isWrong || isWarnedOf) && (
                <TriangleAlert className={isWrong ? 'poor' : 'warning'} size={13} aria-hidden />
              )}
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

interface LoadButtonProps {
  catalogs: Catalogs;
  onLoad: (content: EditorContent) => void;
  onProblem: (problem: string | null) => void;
}

/** It asks only once the file has been read, so a wrong file costs no question. */
function LoadButton({ catalogs, onLoad, onProblem }: LoadButtonProps): ReactElement {
  const askFirst = useAskFirst();
  const load = async (): Promise<void> => {
    const scenario = await chooseScenario();
    if (!scenario) return;
    const content = contentOf(scenario, catalogs);
    onProblem(null);
    askFirst(
      () => onLoad(content),
      `“${scenario.name}” will replace the scenario and its filters.`,
    );
  };
  return (
    <button
      type="button"
      className="button"
      onClick={() => void load().catch((error: unknown) => onProblem(messageOf(error)))}
    >
      Load…
    </button>
  );
}
