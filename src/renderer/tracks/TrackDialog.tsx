import './tracks.css';
import { useMemo, useState, type ReactElement, type ReactNode } from 'react';
import type { FilterCatalog } from '@shared/api';
import type { TrackReport } from '@shared/fileReport';
import type { Scenario } from '@shared/scenario/scenario';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import { api } from '../api/client';
import { useAnswer } from '../api/useAnswer';
import { ConditionFields } from '../fields/ConditionFields';
import {
  AS_IT_IS,
  conditionsProblem,
  requestOf,
  scenarioUnder,
  type Conditions,
} from '../fields/conditions';
import { JobDialog } from '../jobs/JobDialog';
import { Placeholder } from '../layout/Panel';
import { useLoaded, openDialogOver, type OpenDialog, type TrackStart } from '../state/dialogs';
import { toggled } from '../ui/choices';
import { withoutFlags } from '../ui/flags';
import { findingsOf, summaryLine } from './findings';
import { optionsProblem, type OptionsDraft } from './optionsDraft';
import { ReadingFields } from './ReadingFields';
import { TrackViews } from './TrackViews';

const UNTOUCHED: OptionsDraft = {};

interface TrackDialogProps {
  start: TrackStart;
  /** They are shown under the summary of the file. */
  children?: ReactNode;
}

export function TrackDialog({ start, children }: TrackDialogProps): ReactElement | null {
  const catalog = useLoaded(api.filters);
  return (
    catalog && (
      <TrackForm {...start} catalog={catalog}>
        {children}
      </TrackForm>
    )
  );
}

/** Shows what was understood of a track file, takes corrections, and flies it. */
function TrackForm({
  file,
  report: firstReport,
  sky,
  catalog,
  children,
}: TrackStart & { catalog: FilterCatalog; children: ReactNode }): ReactElement {
  const [options, setOptions] = useState(UNTOUCHED);
  const [conditions, setConditions] = useState<Conditions>({ ...AS_IT_IS, sky });
  const [filters, setFilters] = useState(catalog.defaults);
  const checked = useMemo(() => trackOptionsSchema.safeParse(options), [options]);
  const question = useMemo(() => {
    if (options === UNTOUCHED || !checked.success) return null;
    return (signal: AbortSignal) =>
      api.readFile(file, checked.data, signal) as Promise<TrackReport>;
  }, [file, options, checked]);
  const { data: report = firstReport, failure, isPending } = useAnswer(question);
  const { preview, obstacle: whyNoPreview = '' } = report;

  const obstacle = [
    optionsProblem(options),
    failure?.replace(/^--([\w-]+)/, (_, flag: string) => `The ${flag.replace('-', ' ')}`),
    preview && conditionsProblem(conditions, preview.scenario.sky),
    filters.length === 0 && 'Choose at least one filter.',
  ].find((each) => typeof each === 'string');
  const isReady = preview !== undefined && !isPending && obstacle === undefined;
  const leadTo = (label: string, dialogOf: (scenario: Scenario) => OpenDialog): ReactElement => (
    <button
      type="button"
      className="button"
      disabled={!isReady}
      onClick={() =>
        preview && openDialogOver(dialogOf(scenarioUnder(preview.scenario, conditions)))
      }
    >
      {label}
    </button>
  );
  const onDeparture = (planned: Conditions): void => setConditions({ ...conditions, ...planned });

  return (
    <JobDialog
      title={file.name}
      className="track-dialog"
      // Closing the dialog loses the opened file, even if no option was changed.
      hasChanges
      isLongForm
      obstacle={obstacle ?? null}
      isWaiting={!isReady}
      start={() => api.startRun({ scenario: preview?.scenario, filters, ...requestOf(conditions) })}
      extras={
        <>
          {leadTo('Edit the scenario…', (scenario) => ({
            kind: 'editor',
            start: { scenario, filters },
          }))}
          {leadTo('When to leave…', (route) => ({ kind: 'plan-sky', route, filters, onDeparture }))}
        </>
      }
    >
      <p className="track-summary muted" role="status">
        {isPending ? 'Reading…' : summaryLine(report)}
      </p>
      {children}
      <div className="track" aria-busy={isPending}>
        <div className="track-views">
          {preview ? (
            <TrackViews preview={preview} />
          ) : (
            <Placeholder>{withoutFlags(whyNoPreview)}</Placeholder>
          )}
        </div>
        <div className="track-settings">
          <h3>How it was read</h3>
          <ReadingFields report={report} options={options} onChange={setOptions} />
          <ul className="findings" aria-label="Findings">
            {findingsOf(report).map(({ text, isAssumption }) => (
              <li key={text} className={isAssumption ? 'warning' : 'muted'}>
                {text}
              </li>
            ))}
          </ul>
          {preview && (
            <>
              <h3>What to fly it with</h3>
              <ConditionFields
                scenario={preview.scenario}
                conditions={conditions}
                onChange={setConditions}
              />
              <div className="choices track-filters" role="group" aria-label="Filters">
                {[...catalog.defaults, 'least-squares'].map((name) => (
                  <label key={name}>
                    <input
                      type="checkbox"
                      checked={filters.includes(name)}
                      onChange={() => setFilters(toggled(filters, name))}
                    />
                    {name}
                  </label>
                ))}
              </div>
            </>
          )}
        </div>
      </div>
    </JobDialog>
  );
}
