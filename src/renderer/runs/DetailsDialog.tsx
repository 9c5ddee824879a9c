import { useState, type ReactElement, type SubmitEvent } from 'react';
import { LIMITS } from '@shared/limits';
import type { RunSummary } from '@shared/run/summary';
import { closeDialog } from '../state/dialogs';
import { Dialog, Footer, Problem } from '../ui/Dialog';
import { useAnnotate } from './useAnnotate';

export function DetailsDialog({ run }: { run: RunSummary }): ReactElement {
  const [name, setName] = useState(run.name);
  const [tagText, setTagText] = useState<string | null>(null);
  const [notes, setNotes] = useState(run.notes);
  const { problem, save } = useAnnotate(run.id);
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    // What is untouched is not sent: a command may have changed it meanwhile, or put a comma in a tag.
    const tags = tagText?.split(',').filter((tag) => tag.trim() !== '');
    save({ tags, ...(name !== run.name && { name }), ...(notes !== run.notes && { notes }) });
  };
  return (
    <Dialog title={`Run ${run.id}`} hasChanges={notes !== run.notes} onDismiss={closeDialog}>
      <form onSubmit={onSubmit}>
        <div className="form">
          <label htmlFor="details-name">Name</label>
          <input
            id="details-name"
            className="field"
            required
            maxLength={LIMITS.nameLength}
            value={name}
            onChange={(event) => setName(event.target.value)}
          />
          <label htmlFor="details-tags">Tags</label>
          <input
            id="details-tags"
            className="field"
            placeholder="With commas between them"
            value={tagText ?? run.tags.join(', ')}
            onChange={(event) => setTagText(event.target.value)}
          />
          <label htmlFor="details-notes">Notes</label>
          <textarea
            id="details-notes"
            className="field"
            rows={6}
            value={notes}
            onChange={(event) => setNotes(event.target.value)}
          />
        </div>
        <Problem text={problem} />
        <Footer onClose={closeDialog} action={<button className="button primary">Save</button>} />
      </form>
    </Dialog>
  );
}
