import { create } from 'zustand';
import type { WhatIf } from '@shared/insight/whatIf';

export type TimeRange = readonly [fromS: number, toS: number];

/** How the open run is being looked at. None of it is saved. */
interface View {
  /** The title of a panel. */
  maximized: string | null;
  layoutResets: number;
  lowerPanel: 'plots' | 'compare';
  /** Of the plots; null for the whole run. */
  timeRange: TimeRange | null;
  whatIf: WhatIf | null;
}

export const useView = create<View>(() => ({
  maximized: null,
  layoutResets: 0,
  lowerPanel: 'plots',
  timeRange: null,
  whatIf: null,
}));

export const setView = useView.setState;
