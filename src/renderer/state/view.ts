/**
 * How the open run is being looked at. It is held here so that it outlasts the panels that show it.
 */
import { create } from 'zustand';
import type { WhatIf } from '@shared/insight/whatIf';
import type { MeasureName } from '@shared/run/summary';
import { PLOTS_WITHOUT_TRUTH } from '@shared/series/catalog';
import type { EventKind } from '@shared/view/events';

export type TimeRange = readonly [fromS: number, toS: number];

export type Screen = 'runs' | 'experiments';

/**
 * What the map is looking at. In the `free` view, the user has dragged or zoomed it. The other two
 * frame themselves, and so need no centre.
 */
export type MapPlace =
  | { view: 'whole' }
  | { view: 'follow'; zoom?: number }
  | { view: 'free'; centre: [latDeg: number, lonDeg: number]; zoom: number };

export type TrackColoring = 'solution' | 'error' | 'gdop';
export type ShadingKind = 'satellites' | 'gdop';
export type GlobeViewName = 'sky' | 'flight' | 'chase';

/** Where the globe's camera stood in one view of one run, as plain numbers that can be stored. */
export interface CameraPose {
  runId: number;
  viewName: GlobeViewName;
  epoch: number;
  /** This is the transform to ECEF from the frame in which the camera turns. */
  transform: number[];
  /** These are the camera's position, direction and up vector, on the axes of that frame. */
  vectors: number[];
}

/** The part of the view that belongs to one run. */
export interface RunView {
  /** The plots are zoomed to this range, or show the whole run if it is null. */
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
  /**
   * A run with no reference shows these plots, since those of the preferences are mostly of errors.
   */
  plotsWithoutTruth: readonly string[];
  comparedMeasure: MeasureName;
  compareView: 'measures' | 'phases' | 'distribution';
  /** Compare shows the distribution of this part of the position error. */
  errorComponent: 'horizontal' | 'vertical' | 'spatial';
  trackColoring: TrackColoring;
  shading: ShadingKind | 'none';
  globeView: GlobeViewName;
  skyColoring: 'satellite' | 'cn0';
  hiddenEventKinds: readonly EventKind[];
  /**
   * The inspector lists the innovations of the solution with this key, or else of the first that
   * has any.
   */
  innovationsKey: string | null;
}

export const DEFAULT_CHOICES: PanelChoices = {
  lowerPanel: 'plots',
  plotsWithoutTruth: PLOTS_WITHOUT_TRUTH,
  comparedMeasure: 'rssPositionErrorM',
  compareView: 'measures',
  errorComponent: 'horizontal',
  trackColoring: 'solution',
  shading: 'none',
  globeView: 'sky',
  skyColoring: 'satellite',
  hiddenEventKinds: [],
  innovationsKey: null,
};

interface View extends RunView, PanelChoices {
  screen: Screen;
  /** This is the title of the panel that fills the window, if one does. */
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

/** Gives one choice and its setter, as `useState` does. */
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
