import { useState, type ReactElement, type SubmitEvent } from 'react';
import { flushSync } from 'react-dom';
import { LICENCES_FILE } from '@shared/api';
import { messageOf } from '@shared/errors';
import { preferencesSchema, tileSource, type Preferences } from '@shared/preferences';
import { api } from '../api/client';
import { closeDialog } from '../state/dialogs';
import { setPreferences, usePreferences } from '../state/preferences';
import { setView } from '../state/view';
import { Dialog, Footer, Problem } from '../ui/Dialog';
import { useDraft } from '../ui/useDraft';

type Settings = Pick<Preferences, 'theme' | 'tileUrl' | 'tileCredit'>;

function currentSettings(): Settings {
  const { theme, tileUrl, tileCredit } = usePreferences.getState();
  return { theme, tileUrl, tileCredit };
}

async function resetLayout(): Promise<void> {
  await setPreferences({ layouts: {}, isGlobeHidden: false });
  setView(({ layoutResets }) => ({ layoutResets: layoutResets + 1, maximized: null }));
}

/** The dialog stays until the settings are stored, so a failure loses nothing. */
async function save(settings: Settings): Promise<void> {
  const hasNewHost = tileSource(settings.tileUrl) !== tileSource(currentSettings().tileUrl);
  await api.savePreferences(settings);
  // It must be gone before a reload, or the browser would ask about its changes.
  flushSync(closeDialog);
  // The policy that lets the page reach a tile server comes with the page.
  if (hasNewHost) location.reload();
  else usePreferences.setState(settings);
}

export function SettingsDialog(): ReactElement {
  const { draft, change, hasChanges } = useDraft(currentSettings);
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
    } else save(changes).catch((failure: unknown) => setProblem(messageOf(failure)));
  };
  const onReset = (): void => {
    if (!hasChanges) closeDialog();
    void resetLayout();
  };
  const extras = (
    <>
      <button type="button" className="button" onClick={onReset}>
        Reset the layout
      </button>
      <a className="button" href={LICENCES_FILE} download>
        Licences
      </a>
    </>
  );
  return (
    <Dialog title="Settings" hasChanges={hasChanges} onDismiss={closeDialog}>
      <form onSubmit={onSubmit}>
        <div className="form">
          <label htmlFor="settings-theme">Theme</label>
          <select
            id="settings-theme"
            className="field"
            value={draft.theme}
            onChange={(event) => change({ theme: event.target.value as Preferences['theme'] })}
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
            onChange={(event) => change({ tileUrl: event.target.value })}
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
            onChange={(event) => change({ tileCredit: event.target.value })}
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
