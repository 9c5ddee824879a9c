import { create } from 'zustand';
import { preferencesSchema, type Preferences } from '@shared/preferences';
import { api } from '../api/client';
import { applyTheme } from '../ui/palette';
import { showFailure } from './notices';

export const usePreferences = create<Preferences>(() => preferencesSchema.parse({}));

usePreferences.subscribe(({ theme }, previous) => {
  if (theme !== previous.theme) applyTheme(theme);
});

export async function loadPreferences(): Promise<void> {
  usePreferences.setState(await api.preferences());
}

let saving: Promise<unknown> = Promise.resolve();

/** Takes effect at once. The saves go one by one, so that the last change wins. */
export function setPreferences(changes: Partial<Preferences>): Promise<unknown> {
  usePreferences.setState(changes);
  return (saving = saving.then(() => api.savePreferences(changes)).catch(showFailure));
}
