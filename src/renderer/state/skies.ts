import { create } from 'zustand';
import type { SkySettings } from '@shared/scenario/sky';
import { skyTitle } from '@shared/scenario/skyFacts';

export interface LoadedSky {
  sky: SkySettings;
  /** What was left out of the file. */
  notes: string[];
}

/** The sky files that were opened in this window, latest last. */
export const useSkies = create<{ skies: LoadedSky[] }>(() => ({ skies: [] }));

export function addSky(loaded: LoadedSky): void {
  useSkies.setState(({ skies }) => ({
    skies: [...skies.filter(({ sky }) => skyTitle(sky) !== skyTitle(loaded.sky)), loaded],
  }));
}
