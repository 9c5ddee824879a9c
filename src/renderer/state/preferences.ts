import { create } from 'zustand';
import { preferencesSchema, type Preferences } from '@shared/preferences';
import { api } from '../api/client';
import { applyTheme, isDarkTheme } from '../ui/palette';
import { showFailure } from './notices';

export const usePreferences = create<Preferences>(() => preferencesSchema.parse({}));

usePreferences.subscribe(({ theme }, previous) => {
  if (theme !== previous.theme) applyTheme(theme);
});

export async function loadPreferences(): Promise<void> {
  usePreferences.setState(await api.preferences());
}

let saving: Promise<unknown> = Promise.resolve();

/** The change takes effect at once. Saves are sent one at a time, so that the last change wins. */
export function setPreferences(changes: Partial<Preferences>): Promise<unknown> {
  usePreferences.setState(changes);
  return (saving = saving.then(() => api.savePreferences(changes)).catch(showFailure));
}

export function toggleTheme(): void {
  void setPreferences({ theme: isDarkTheme() ? 'light' : 'dark' });
}
