/** Plots of what a trajectory has beside position and velocity: channels, fix status and attitude. */
import type { Attitude } from '../run/attitude';
import { isModeChannel, type Channel } from '../run/channels';
import { hasAltimeter, referenceOf, type Run } from '../run/run';
import { FixStatus, type FixStatusName } from '../run/solution';
import type { Trajectory } from '../run/trajectory';
import { toDegrees } from '../units';
import { RAMP_COLORS, type SeriesColor } from '../view/colors';
import { BOUNDED_LOGARITHMIC, rowsAxis } from './axes';
import type { Axis, Plot, PlotSubject, Series } from './plot';
import { hasValues, lineOf } from './solutionSeries';
import { seriesWithReference } from './statePlots';

/** Filters carry these states even where there is no altimeter, and they then mean nothing. */
const ALTIMETER_CHANNELS = ['altimeterBiasM', 'qAltimeter'];

const CHANNEL_AXES = new Map<string, Axis>([['noiseWeight', BOUNDED_LOGARITHMIC]]);

function plottableChannels(run: Run, trajectory: Trajectory | undefined): Channel[] {
  return (trajectory?.channels ?? []).filter(
    (channel) =>
      !isModeChannel(channel) &&
      (hasAltimeter(run) || !ALTIMETER_CHANNELS.includes(channel.id)) &&
      hasValues(channel.values),
  );
}

/** One channel of each id that the solutions or the reference have, but for those of modes. */
export function channelsOnShow({ run, solutions }: PlotSubject): Channel[] {
  const channels = [
    ...solutions.flatMap(({ source, solution }) => plottableChannels(source, solution)),
    ...plottableChannels(run, referenceOf(run)),
  ];
  return [...Map.groupBy(channels, ({ id }) => id).values()].map(([first]) => first);
}

/** The channels of one id, of all the solutions that have it and of the reference. */
export function channelPlot(subject: PlotSubject, { id, label, unit }: Channel): Plot {
  const solutions = subject.solutions.filter(({ source, solution }) =>
    plottableChannels(source, solution).some((channel) => channel.id === id),
  );
  const series = seriesWithReference(
    { ...subject, solutions },
    ({ channels }) => channels.find((channel) => channel.id === id)?.values,
  );
  return { title: label, unit, y: CHANNEL_AXES.get(id), series };
}

/** The first mode is the usual one, and is grey. The others climb the colour scale. */
function modeColor(index: number, count: number): SeriesColor {
  if (index === 0) return 'line';
  const share = (index - 1) / Math.max(1, count - 2);
  return RAMP_COLORS[Math.floor(share * (RAMP_COLORS.length - 1))];
}

/** There is a plot for each solution that weighs several motion models, of their probabilities. */
export function modePlots({ solutions }: PlotSubject): Plot[] {
  return solutions.flatMap(({ label, solution, timeS }): Plot[] => {
    const modes = solution.channels.filter(isModeChannel);
    const series = modes.map((mode, index): Series => ({
      label: mode.label,
      color: modeColor(index, modes.length),
      style: 'share',
      x: timeS,
      values: mode.values,
    }));
    const y: Axis = { range: [0, 1], ticks: [0, 1] };
    return series.length > 0 ? [{ title: `Modes of ${label}`, unit: '', y, series }] : [];
  });
}

/** The kinds of fix from the best to the worst, which is the order of the plot's rows. */
const STATUS_LABELS: Record<FixStatusName, string> = {
  fixed: 'fixed',
  float: 'float',
  dgnss: 'DGNSS',
  single: 'single',
  unknown: 'not given',
  coasting: 'coasting',
  none: 'no fix',
};

/** The share of a row's height that the bars of all the solutions take together. */
const BARS_SHARE = 0.6;

/** A row for each kind of fix that occurs. In each row, the solutions' bars lie one under another. */
export function fixStatusPlot({ solutions }: PlotSubject): Plot {
  const occurring = (Object.keys(STATUS_LABELS) as FixStatusName[]).filter((name) =>
    solutions.some(({ solution }) => solution.status.includes(FixStatus[name])),
  );
  const rowOfStatus: number[] = [];
  occurring.forEach((name, index) => (rowOfStatus[FixStatus[name]] = occurring.length - index));
  const thickness = BARS_SHARE / solutions.length;
  const series = solutions.map((shown, index): Series => {
    const offset = thickness * ((solutions.length - 1) / 2 - index);
    const values = shown.timeS.map((_, row) => rowOfStatus[shown.solution.status[row]] + offset);
    return { ...lineOf(shown, values), style: 'bar', thickness };
  });
  const y = rowsAxis(occurring.map((name) => STATUS_LABELS[name]));
  return { title: 'Fix status', unit: '', y, series };
}

export const ATTITUDE_ANGLES = { Roll: 'rollRad', Pitch: 'pitchRad', Yaw: 'yawRad' } as const;

export function hasAttitude({ run, solutions }: PlotSubject): boolean {
  return [run.path, ...solutions.map(({ solution }) => solution)].some(({ attitude }) => attitude);
}

/** The path's attitude is simulated, and an imported solution's is what its file gives. */
export function attitudePlots(
  { run: { path }, solutions }: PlotSubject,
  title: keyof typeof ATTITUDE_ANGLES,
): Plot[] {
  const isYaw = title === 'Yaw';
  // A line would cross the whole plot wherever the yaw passes north.
  const style = isYaw ? 'points' : 'line';
  const degreesOf = (attitude: Attitude): Float64Array =>
    attitude[ATTITUDE_ANGLES[title]].map(toDegrees);
  const series = solutions.flatMap((shown): Series[] => {
    const { attitude } = shown.solution;
    return attitude ? [{ ...lineOf(shown, degreesOf(attitude)), style }] : [];
  });
  const y: Axis = isYaw ? { range: [0, 360], ticks: [0, 90, 180, 270, 360] } : {};
  if (!path.attitude) return [{ title, unit: '°', y, series }];

  const values = degreesOf(path.attitude);
  series.unshift({ label: 'simulated', color: 'text', style, x: path.timeS, values });
  const note = 'The simulated attitude is that of coordinated turns.';
  return [{ title, unit: '°', y, series, note }];
}
