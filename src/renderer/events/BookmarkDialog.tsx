import { useState, type ReactElement, type SubmitEvent } from 'react';
import { ConflictError, messageOf } from '@shared/errors';
import { seconds } from '@shared/format';
import { LIMITS } from '@shared/limits';
import type { Bookmark } from '@shared/run/annotations';
import type { RunSummary } from '@shared/run/summary';
import { api } from '../api/client';
import { closeDialog } from '../state/dialogs';
import { offerUndo } from '../state/notices';
import { useWorkspace } from '../state/workspace';
import { Dialog, Footer, Problem } from '../ui/Dialog';

/** Makes the bookmark at a time, or changes the one that is there. No other bookmark is sent. */
export function BookmarkDialog({ run, timeS }: { run: RunSummary; timeS: number }): ReactElement {
  const bookmarkOf = (summary?: RunSummary): Bookmark | undefined =>
    summary?.bookmarks.find((each) => each.timeS === timeS);
  const existing = bookmarkOf(run);
  // This is the bookmark as the archive has it now, since another tab may have changed it.
  const latest = useWorkspace(({ runs }) => bookmarkOf(runs?.find(({ id }) => id === run.id)));
  const [note, setNote] = useState(existing?.note ?? '');
  const [failure, setFailure] = useState<{ error: unknown } | null>(null);
  const [isSending, setIsSending] = useState(false);
  const hasConflict = failure?.error instanceof ConflictError;

  /** If the change fails the dialog stays, with what was typed. */
  const send = (change: () => Promise<unknown>): void => {
    if (isSending) return;
    setIsSending(true);
    change().then(closeDialog, (error: unknown) => {
      setFailure({ error });
      setIsSending(false);
    });
  };
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    const previousNote = (hasConflict ? latest : existing)?.note ?? null;
    send(() => api.saveBookmark(run.id, { timeS, note: note.trim(), previousNote }));
  };
  const remove = async (removed: Bookmark): Promise<void> => {
    await api.removeBookmark(run.id, timeS);
    const restore = (): Promise<unknown> =>
      api.saveBookmark(run.id, { ...removed, previousNote: null });
    offerUndo(`Removed the bookmark at ${seconds(timeS)}.`, [{ restore }]);
  };
  const removeButton = existing && (
    <button type="button" className="button" onClick={() => send(() => remove(latest ?? existing))}>
      Remove
    </button>
  );
  return (
    <Dialog
      title={`Bookmark at ${seconds(timeS)}`}
      hasChanges={note !== (existing?.note ?? '')}
      onDismiss={closeDialog}
    >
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
        <Problem text={failure && messageOf(failure.error)} />
        <Footer
          onClose={closeDialog}
          extras={removeButton}
          action={<button className="button primary">{hasConflict ? 'Replace it' : 'Save'}</button>}
        />
      </form>
    </Dialog>
  );
}
