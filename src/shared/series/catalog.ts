import { NED_AXES } from '../run/estimationErrors';
import { hasAltimeter } from '../run/run';
import { hasReference } from '../view/shownSolution';
import { adaptationPlots, neesPlot, nisPlot } from './filterPlots';
import { modePlots } from './modePlots';
import type { Plot, PlotSubject } from './plot';
import { scatterPlot, scatterSizePlot, sigmaPlot } from './precisionPlots';
import { altimeterResidualPlot, gyroResidualPlots, satelliteResidualPlots } from './residualPlots';
import { dopPlot, elevationPlot, satelliteCountPlot, visibilityPlot } from './skyPlots';
import {
  differencePlots,
  errorPlot,
  errorSizePlot,
  groundSpeedMps,
  seaLevelHeightPlot,
  statePlot,
} from './statePlots';

export interface PlotChoice {
  /** Stored in preferences. */
  id: string;
  group: string;
  label: string;
  /** None, where the solutions have nothing of the kind. */
  build: (subject: PlotSubject) => Plot[];
  suits: Need;
}

/** Whether what is on show has what a plot is made of. */
type Need = (subject: PlotSubject) => boolean;

type Entry = [
  id: string,
  label: string,
  build: (subject: PlotSubject) => Plot | Plot[],
  need?: Need,
];

const truth: Need = ({ run, solutions }) => run.truth !== undefined || solutions.some(hasReference);
const station: Need = ({ solutions }) => solutions.some(({ scatterM }) => scatterM !== null);
const sensors: Need = ({ run }) => hasAltimeter(run);

/** What a run with no truth shows at first. */
export const PLOTS_WITHOUT_TRUTH: readonly string[] = [
  'scatter-size',
  'sigma',
  'dop',
  'range-residuals',
];

const GROUPS: Record<string, Entry[]> = {
  Errors: [
    ['error-size', 'Position, size', errorSizePlot, truth],
    ...NED_AXES.map((axis): Entry => [
      `error-${axis}`,
      `Position, ${axis}`,
      (s) => errorPlot(s, 'position', axis),
      truth,
    ]),
    ...NED_AXES.map((axis): Entry => [
      `velocity-${axis}`,
      `Velocity, ${axis}`,
      (s) => errorPlot(s, 'velocity', axis),
      truth,
    ]),
  ],
  'Scatter about the mean': [
    ['scatter-size', 'Distance from the mean', scatterSizePlot, station],
    ...NED_AXES.map((axis): Entry => [
      `scatter-${axis}`,
      `From the mean, ${axis}`,
      (s) => scatterPlot(s, axis),
      station,
    ]),
  ],
  Estimates: [
    ['sigma', 'Position σ', sigmaPlot],
    ['difference', 'Between solutions', differencePlots],
    ['height', 'Height above sea level', seaLevelHeightPlot],
    [
      'ellipsoidal-height',
      'Height above the ellipsoid',
      (s) => statePlot(s, 'Height above the ellipsoid', 'm', (states) => states.heightM),
    ],
    ['speed', 'Ground speed', (s) => statePlot(s, 'Ground speed', 'm/s', groundSpeedMps)],
    [
      'clock-bias',
      'Clock bias',
      (s) => statePlot(s, 'Clock bias', 'm', (states) => states.clockBiasM),
    ],
    [
      'clock-drift',
      'Clock drift',
      (s) => statePlot(s, 'Clock drift', 'm/s', (states) => states.clockDriftMps),
    ],
    [
      'altimeter-bias',
      'Altimeter bias',
      (s) => statePlot(s, 'Altimeter bias', 'm', (states) => states.altimeterBiasM),
      sensors,
    ],
  ],
  Sky: [
    ['dop', 'DOP', dopPlot],
    ['elevation', 'Elevation', elevationPlot],
    ['visibility', 'Visibility', visibilityPlot],
    ['satellites', 'Number in view', satelliteCountPlot],
  ],
  Filter: [
    ['modes', 'Modes', modePlots],
    ['range-residuals', 'Range residuals', (s) => satelliteResidualPlots(s, 'range')],
    ['rate-residuals', 'Range-rate residuals', (s) => satelliteResidualPlots(s, 'rangeRate')],
    ['altimeter-residuals', 'Altimeter residuals', altimeterResidualPlot, sensors],
    ['gyro-residuals', 'Gyro residuals', gyroResidualPlots, sensors],
    ['nis', 'NIS', nisPlot],
    ['nees', 'NEES', neesPlot, truth],
    ['adaptation', 'Adaptation', adaptationPlots],
  ],
};

export const PLOT_CHOICES: readonly PlotChoice[] = Object.entries(GROUPS).flatMap(
  ([group, entries]) =>
    entries.map(([id, label, build, need]) => ({
      id,
      group,
      label,
      build: (subject) => [build(subject)].flat(),
      suits: need ?? (() => true),
    })),
);

export function plotChoicesFor(subject: PlotSubject): PlotChoice[] {
  return PLOT_CHOICES.filter(({ suits }) => suits(subject));
}

/** In the catalogue's order. An id that it does not have, or that does not suit, is passed over. */
export function buildPlots(ids: readonly string[], subject: PlotSubject): Plot[] {
  return plotChoicesFor(subject)
    .filter(({ id }) => ids.includes(id))
    .flatMap(({ build }) => build(subject));
}
