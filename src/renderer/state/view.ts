import { create } from 'zustand';
import type { EventKind } from '@shared/view/events';
import type { WhatIf } from '@shared/insight/whatIf';
import type { MeasureName } from '@shared/run/summary';
import { PLOTS_WITHOUT_TRUTH } from '@shared/series/catalog';
import type { CameraPose, GlobeViewName } from '../globe/cameraViews';
import type { MapPlace } from '../map/flightMap';
import type { ShadingKind, TrackColoring } from '../map/ramps';

export type TimeRange = readonly [fromS: number, toS: number];

export type Screen = 'runs' | 'experiments';

/** The part of the view that belongs to one run. */
export interface RunView {
  /** Of the plots; null for the whole run. */
  timeRange: TimeRange | null;
  whatIf: WhatIf | null;
  /** These two are null until the map and the globe have shown the run. */
  mapPlace: MapPlace | null;
  globePose: CameraPose | null;
}

export const NEW_RUN_VIEW: RunView = {
  timeRange: null,
  whatIf: null,
  mapPlace: null,
  globePose: null,
};

/** What is chosen in the panels, which holds for every run. */
export interface PanelChoices {
  lowerPanel: 'plots' | 'compare';
  /** Apart from the plots of the preferences, which are mostly of errors. */
  plotsWithoutTruth: readonly string[];
  comparedMeasure: MeasureName;
  trackColoring: TrackColoring;
  shading: ShadingKind | 'none';
  globeView: GlobeViewName;
  hiddenEventKinds: readonly EventKind[];
  /** The key of the solution whose residuals the inspector lists; null for the first. */
  residualsKey: string | null;
}

export const DEFAULT_CHOICES: PanelChoices = {
  lowerPanel: 'plots',
  plotsWithoutTruth: PLOTS_WITHOUT_TRUTH,
  comparedMeasure: 'rssPositionErrorM',
  trackColoring: 'solution',
  shading: 'none',
  globeView: 'sky',
  hiddenEventKinds: [],
  residualsKey: null,
};

/** How the open run is being looked at. It is held here so that it outlasts the panels. */
interface View extends RunView, PanelChoices {
  screen: Screen;
  /** The title of a panel. */
  maximized: string | null;
  maximizedOnOtherScreen: string | null;
  layoutResets: number;
}

export const useView = create<View>(() => ({
  ...NEW_RUN_VIEW,
  ...DEFAULT_CHOICES,
  screen: 'runs',
  maximized: null,
  maximizedOnOtherScreen: null,
  layoutResets: 0,
}));

export const setView = useView.setState;

/** One choice and its setter, as `useState` gives them. */
export function useChoice<Name extends keyof PanelChoices>(
  name: Name,
): [PanelChoices[Name], (value: PanelChoices[Name]) => void] {
  return [useView((view) => view[name]), (value) => setView({ [name]: value })];
}

export function showScreen(screen: Screen): void {
  const view = useView.getState();
  if (screen === view.screen) return;
  setView({
    screen,
    maximized: view.maximizedOnOtherScreen,
    maximizedOnOtherScreen: view.maximized,
  });
}
