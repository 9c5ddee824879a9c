import { useState, type ReactElement, type SubmitEvent } from 'react';
import { ConflictError, messageOf } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import type { AnnotationChanges } from '@shared/run/annotations';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { closeDialog } from '../state/dialogs';
import { Dialog, Footer, Problem } from '../ui/Dialog';
import { useDraft } from '../ui/useDraft';

interface Details {
  name: string;
  tagText: string;
  notes: string;
}

function detailsOf({ name, tags, notes }: RunSummary): Details {
  return { name, tagText: tags.join(', '), notes };
}

/**
 * A field that the user has not edited is not sent: a command may have changed it meanwhile, or put
 * a comma in a tag.
 */
function changesOf({ name, tagText, notes }: Details, run: RunSummary): AnnotationChanges {
  const first = detailsOf(run);
  const tags = tagText.split(',').filter((tag) => tag.trim() !== '');
  return {
    ...(name !== first.name && { name }),
    ...(tagText !== first.tagText && { tags }),
    ...(notes !== first.notes && { notes }),
  };
}

export function DetailsDialog({ run }: { run: RunSummary }): ReactElement {
  const { draft, change, hasChanges } = useDraft(() => detailsOf(run));
  // This is the run as the user last saw it. A save is refused if it would replace a text that is newer.
  const [seen, setSeen] = useState(run);
  const [problem, setProblem] = useState<string | null>(null);
  const changes = changesOf(draft, run);

  const save = async (): Promise<void> => {
    const previous = { name: seen.name, tags: run.tags, notes: seen.notes };
    try {
      if (hasChanges) await api.annotateRun(run.id, { ...changes, previous });
      closeDialog();
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error;
      setSeen((await api.listRuns()).find(({ id }) => id === run.id) ?? seen);
      setProblem('This run was edited elsewhere meanwhile. Save again to replace what is shown.');
    }
  };
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    save().catch((error: unknown) => setProblem(messageOf(error)));
  };
  const savedElsewhere = (field: 'name' | 'notes'): ReactElement | null =>
    field in changes && seen[field] !== run[field] ? (
      <p className="saved-elsewhere">Saved elsewhere: {seen[field]}</p>
    ) : null;

  return (
    <Dialog title={`Run ${run.id}`} hasChanges={hasChanges} onDismiss={closeDialog}>
      <form onSubmit={onSubmit}>
        <div className="form">
          <label htmlFor="details-name">Name</label>
          <input
            id="details-name"
            className="field"
            required
            maxLength={LIMITS.nameLength}
            value={draft.name}
            onChange={({ target }) => change({ name: target.value })}
          />
          {savedElsewhere('name')}
          <label htmlFor="details-tags">Tags</label>
          <input
            id="details-tags"
            className="field"
            placeholder="With commas between them"
            value={draft.tagText}
            onChange={({ target }) => change({ tagText: target.value })}
          />
          <label htmlFor="details-notes">Notes</label>
          <textarea
            id="details-notes"
            className="field"
            rows={6}
            value={draft.notes}
            onChange={({ target }) => change({ notes: target.value })}
          />
          {savedElsewhere('notes')}
        </div>
        <Problem text={problem} />
        <Footer onClose={closeDialog} action={<button className="button primary">Save</button>} />
      </form>
    </Dialog>
  );
}
