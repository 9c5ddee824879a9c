import { useState, type ReactElement, type SubmitEvent } from 'react';
import { LICENCES_FILE } from '@shared/api';
import { preferencesSchema, tileSource, type Preferences } from '@shared/preferences';
import { api } from '../api/client';
import { closeDialog } from '../state/dialogs';
import { showFailure } from '../state/notices';
import { setPreferences, usePreferences } from '../state/preferences';
import { setView } from '../state/view';
import { Dialog, Footer, Problem } from '../ui/Dialog';

async function resetLayout(): Promise<void> {
  closeDialog();
  await setPreferences({ layouts: {}, isGlobeHidden: false });
  setView(({ layoutResets }) => ({ layoutResets: layoutResets + 1, maximized: null }));
}

async function save(changes: Pick<Preferences, 'theme' | 'tileUrl' | 'tileCredit'>): Promise<void> {
  closeDialog();
  if (tileSource(changes.tileUrl) === tileSource(usePreferences.getState().tileUrl)) {
    await setPreferences(changes);
    return;
  }
  // The policy that lets the page reach a tile server comes with the page.
  await api.savePreferences(changes);
  location.reload();
}

export function SettingsDialog(): ReactElement {
  const [draft, setDraft] = useState(usePreferences.getState);
  const [problem, setProblem] = useState<string | null>(null);
  const onSubmit = (event: SubmitEvent): void => {
    event.preventDefault();
    const changes = {
      theme: draft.theme,
      tileUrl: draft.tileUrl.trim(),
      tileCredit: draft.tileCredit.trim(),
    };
    const { error } = preferencesSchema.safeParse(changes);
    if (error) {
      setProblem(
        `The ${error.issues[0].path[0] === 'tileUrl' ? 'tile URL' : 'credit'} ${error.issues[0].message}`,
      );
    } else save(changes).catch(showFailure);
  };
  const extras = (
    <>
      <button type="button" className="button" onClick={() => void resetLayout()}>
        Reset the layout
      </button>
      <a className="button" href={LICENCES_FILE} download>
        Licences
      </a>
    </>
  );
  return (
    <Dialog title="Settings" onDismiss={closeDialog}>
      <form onSubmit={onSubmit}>
        <div className="form">
          <label htmlFor="settings-theme">Theme</label>
          <select
            id="settings-theme"
            className="field"
            value={draft.theme}
            onChange={(event) =>
              setDraft({ ...draft, theme: event.target.value as Preferences['theme'] })
            }
          >
            <option value="system">As the system</option>
            <option value="light">Light</option>
            <option value="dark">Dark</option>
          </select>
          <label htmlFor="settings-tiles">Tile URL</label>
          <input
            id="settings-tiles"
            className="field"
            placeholder="https://tiles.example.org/{z}/{x}/{y}.png"
            spellCheck={false}
            value={draft.tileUrl}
            onChange={(event) => setDraft({ ...draft, tileUrl: event.target.value })}
          />
          <p className="muted">
            While this is empty, Pelorus asks no other host for anything. A tile server learns where
            you look.
          </p>
          <label htmlFor="settings-credit">Tile credit</label>
          <input
            id="settings-credit"
            className="field"
            placeholder="What the tiles’ licence asks you to show"
            value={draft.tileCredit}
            onChange={(event) => setDraft({ ...draft, tileCredit: event.target.value })}
          />
        </div>
        <Problem text={problem} />
        <Footer
          onClose={closeDialog}
          extras={extras}
          action={<button className="button primary">Save</button>}
        />
      </form>
    </Dialog>
  );
}
