import { useState, type ReactElement, type SubmitEvent } from 'react';
import { seconds } from '@shared/format';
import { LIMITS } from '@shared/limits';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { useAnnotate } from '../runs/useAnnotate';
import { closeDialog } from '../state/dialogs';
import { showFailure, showNotice } from '../state/notices';
import { Dialog, Footer, Problem } from '../ui/Dialog';

/** Makes the bookmark at a time, or changes the one that is there. */
export function BookmarkDialog({ run, timeS }: { run: RunSummary; timeS: number }): ReactElement {
  const existing = run.bookmarks.find((each) => each.timeS === timeS);
  const others = run.bookmarks.filter((each) => each !== existing);
  const [note, setNote] = useState(existing?.note ?? '');
  const { problem, save } = useAnnotate(run.id);
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    save({
      bookmarks: [...others, { timeS, note: note.trim() }].sort((a, b) => a.timeS - b.timeS),
    });
  };
  const undo = (): void => {
    api.annotateRun(run.id, { bookmarks: run.bookmarks }).then(() => showNotice(null), showFailure);
  };
  const offerUndo = (): void => showNotice({ text: 'Removed the bookmark.', undo });
  const remove = (
    <button type="button" className="button" onClick={() => save({ bookmarks: others }, offerUndo)}>
      Remove
    </button>
  );
  return (
    <Dialog title={`Bookmark at ${seconds(timeS)}`} onDismiss={closeDialog}>
      <form onSubmit={onSubmit}>
        <label className="form">
          Note
          <input
            className="field"
            value={note}
            maxLength={LIMITS.descriptionLength}
            onChange={(event) => setNote(event.target.value)}
          />
        </label>
        <Problem text={problem} />
        <Footer
          onClose={closeDialog}
          extras={existing && remove}
          action={<button className="button primary">Save</button>}
        />
      </form>
    </Dialog>
  );
}
