import type { Session } from 'electron';

/** Grants the page nothing, and keeps Chromium off the network. */
export function restrictSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.setPermissionCheckHandler(() => false);
  // A new session downloads a dictionary for each of its languages, even if no window checks spelling.
  session.setSpellCheckerLanguages([]);
  session.setSpellCheckerEnabled(false);
}
