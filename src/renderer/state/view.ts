import { create } from 'zustand';
import type { WhatIf } from '@shared/insight/whatIf';
import { PLOTS_WITHOUT_TRUTH } from '@shared/series/catalog';

export type TimeRange = readonly [fromS: number, toS: number];

export type Screen = 'runs' | 'experiments';

/** How the open run is being looked at. None of it is saved. */
interface View {
  screen: Screen;
  /** The title of a panel. */
  maximized: string | null;
  layoutResets: number;
  lowerPanel: 'plots' | 'compare';
  /** Of the plots; null for the whole run. */
  timeRange: TimeRange | null;
  whatIf: WhatIf | null;
  /** Apart from the plots of the preferences, which are mostly of errors. */
  plotsWithoutTruth: readonly string[];
}

export const useView = create<View>(() => ({
  screen: 'runs',
  maximized: null,
  layoutResets: 0,
  lowerPanel: 'plots',
  timeRange: null,
  whatIf: null,
  plotsWithoutTruth: PLOTS_WITHOUT_TRUTH,
}));

export const setView = useView.setState;

export function showScreen(screen: Screen): void {
  if (screen !== useView.getState().screen) setView({ screen, maximized: null });
}
