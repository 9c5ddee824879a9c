import { ArrowLeft, Info, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted } from '@shared/format';
import { originOf } from '@shared/view/searchRuns';
import { showExperiment } from '../state/experiments';
import { summaryOf, useWorkspace } from '../state/workspace';
import { withoutFlags } from '../ui/flags';
import { Popover } from '../ui/buttons';

/** Names the run that the panels show, and leads back from a trial to its experiment. */
export function RunBar(): ReactElement | null {
  const run = useWorkspace(({ replay, runs }) => replay && summaryOf(replay, runs));
  if (!run) return null;
  const { id, name, trial, reference } = run;
  return (
    <div className="run-bar">
      <p title={name}>
        <strong>{name}</strong>{' '}
        <span className="muted">
          Run {id} · {originOf(run)}
          {trial && ` · a trial of experiment ${trial.experimentId}`}
          {reference !== undefined && ` · errors from “${reference}”`}
        </span>
      </p>
      {trial && (
        <button className="button" onClick={() => showExperiment({ id: trial.experimentId })}>
          <ArrowLeft size={14} aria-hidden />
          Back to the experiment
        </button>
      )}
    </div>
  );
}

/** Says what is real and what is simulated, and what was left out of real data. */
export function ProvenanceBar(): ReactElement | null {
  const open = useWorkspace(({ replay }) => replay?.parts.open);
  const remarks = open?.summary.remarks?.join(' ');
  if (!open || !remarks) return null;
  const { provenance } = open.run;
  const { scenario } = provenance;
  const warnings = provenance.notes.map(withoutFlags);
  const notes = [...warnings, ...(scenario?.source?.notes ?? []).map(withoutFlags)];
  const files = provenance.files.length > 0 ? [`Files: ${provenance.files.join(', ')}`] : [];
  return (
    <div className="provenance-bar">
      <div>
        <p role="note" aria-label={scenario ? 'What is simulated' : 'What is real'} title={remarks}>
          {remarks}
        </p>
        {warnings.length > 0 && (
          <p
            className="provenance-warnings"
            role="note"
            aria-label="Warnings"
            title={warnings.join('\n')}
          >
            <TriangleAlert size={12} aria-hidden /> {warnings.join(' ')}
          </p>
        )}
      </div>
      <Popover
        icon={Info}
        label="Where it came from"
        caption={warnings.length > 0 ? counted(warnings.length, 'note') : undefined}
      >
        <ul className="provenance">
          {[remarks, ...files, ...notes].map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      </Popover>
    </div>
  );
}
