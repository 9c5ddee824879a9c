import { NED_AXES } from '@shared/run/estimationErrors';
import type { OpenRun } from '@shared/run/summary';
import { buildPlots } from '@shared/series/catalog';
import type { PlotSubject } from '@shared/series/plot';
import { ownSolutions } from '@shared/view/shownSolution';

/** The ids that preferences of release 1.0.0 may hold. */
export const STORED_PLOT_IDS = [
  ...['error', 'velocity', 'scatter'].flatMap((kind) => NED_AXES.map((axis) => `${kind}-${axis}`)),
  ...['error-size', 'scatter-size', 'sigma', 'difference', 'height', 'ellipsoidal-height', 'speed'],
  ...['clock-bias', 'clock-drift', 'altimeter-bias', 'dop', 'elevation', 'visibility'],
  ...['satellites', 'modes', 'range-residuals', 'rate-residuals', 'altimeter-residuals'],
  ...['gyro-residuals', 'nis', 'nees', 'adaptation'],
];

export const ALL_PLOT_IDS = [
  ...STORED_PLOT_IDS,
  ...['fix-status', 'roll', 'pitch', 'yaw', 'cn0', 'cn0-elevation', 'channel-satellitesUsed'],
];

/** Sea level is the ellipsoid here, so that no geoid need be loaded. */
export function subjectOf(open: OpenRun): PlotSubject {
  return { run: open.run, solutions: ownSolutions(open), poorGdop: 6, geoid: () => 0 };
}

export function plotOf(id: string, subject: PlotSubject) {
  return buildPlots([id], subject)[0];
}
