import { NED_AXES } from '../run/estimationErrors';
import { adaptationPlots, neesPlot, nisPlot } from './filterPlots';
import { modePlots } from './modePlots';
import type { Plot, PlotSubject } from './plot';
import { altimeterResidualPlot, gyroResidualPlots, satelliteResidualPlots } from './residualPlots';
import { dopPlot, elevationPlot, satelliteCountPlot, visibilityPlot } from './skyPlots';
import { differencePlots, errorPlot, errorSizePlot, groundSpeedMps, statePlot } from './statePlots';

export interface PlotChoice {
  /** Stored in preferences. */
  id: string;
  group: string;
  label: string;
  /** None, where the solutions have nothing of the kind. */
  build: (subject: PlotSubject) => Plot[];
}

type Entry = [id: string, label: string, build: (subject: PlotSubject) => Plot | Plot[]];

const GROUPS: Record<string, Entry[]> = {
  Errors: [
    ['error-size', 'Position, size', errorSizePlot],
    ...NED_AXES.map((axis): Entry => [
      `error-${axis}`,
      `Position, ${axis}`,
      (s) => errorPlot(s, 'position', axis),
    ]),
    ...NED_AXES.map((axis): Entry => [
      `velocity-${axis}`,
      `Velocity, ${axis}`,
      (s) => errorPlot(s, 'velocity', axis),
    ]),
    ['difference', 'Between solutions', differencePlots],
  ],
  'True and estimated': [
    ['height', 'Height', (s) => statePlot(s, 'Height', 'm', (states) => states.heightM)],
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
    ['altimeter-residuals', 'Altimeter residuals', altimeterResidualPlot],
    ['gyro-residuals', 'Gyro residuals', gyroResidualPlots],
    ['nis', 'NIS', nisPlot],
    ['nees', 'NEES', neesPlot],
    ['adaptation', 'Adaptation', adaptationPlots],
  ],
};

export const PLOT_CHOICES: readonly PlotChoice[] = Object.entries(GROUPS).flatMap(
  ([group, entries]) =>
    entries.map(([id, label, build]) => ({
      id,
      group,
      label,
      build: (subject) => [build(subject)].flat(),
    })),
);

/** In the catalogue's order. An id that it does not have is passed over. */
export function buildPlots(ids: readonly string[], subject: PlotSubject): Plot[] {
  return PLOT_CHOICES.filter(({ id }) => ids.includes(id)).flatMap(({ build }) => build(subject));
}
