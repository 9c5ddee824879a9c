/** The plots that a user can choose, and what each needs of the run and its solutions. */
import { hasCn0 } from '../insight/skyView';
import { isModeChannel, type Channel } from '../run/channels';
import { NED_AXES } from '../run/estimationErrors';
import { hasSky, referenceOf } from '../run/run';
import type { MeasurementName } from '../run/solution';
import {
  attitudePlots,
  channelPlot,
  channelsOnShow,
  fixStatusPlot,
  modePlots,
  hasAttitude,
} from './channelPlots';
import {
  hasInnovationsOf,
  neesPlot,
  nisPlot,
  satelliteInnovationPlots,
  sensorInnovationPlot,
} from './filterPlots';
import type { Plot, PlotSubject } from './plot';
import {
  cn0ByElevationPlot,
  cn0Plot,
  dopPlot,
  elevationPlot,
  satelliteCountPlot,
  visibilityPlot,
  type SubjectWithSky,
} from './skyPlots';
import { hasValues, solutionsWith, type Need } from './solutionSeries';
import {
  differencePlots,
  ellipsoidalHeightPlot,
  errorPlot,
  errorSizePlot,
  groundSpeedPlot,
  scatterPlot,
  scatterSizePlot,
  seaLevelHeightPlot,
  sigmaPlot,
} from './statePlots';

export interface PlotChoice {
  /** Preferences store it, so it never changes. */
  id: string;
  group: string;
  label: string;
  /** Whether it shows a quantity against time, in which values can be searched for. */
  isSearchable: boolean;
  /** It gives several plots where each solution or channel has its own. */
  build: (subject: PlotSubject) => Plot[];
}

type Build = (subject: PlotSubject) => Plot | Plot[];
/** Tells whether what is on show has the data for a plot. */
type Condition = (subject: PlotSubject) => boolean;
type Entry = [id: string, label: string, build: Build, isOffered?: Condition];

/** These are shown at first for a run that has no reference. */
export const PLOTS_WITHOUT_TRUTH: readonly string[] = [
  'scatter-size',
  'sigma',
  'dop',
  'range-residuals',
];

const UNSEARCHABLE = ['fix-status', 'visibility', 'cn0-elevation'];

function anySolutionHas(...needs: Need[]): Condition {
  return ({ solutions }) => solutionsWith(solutions, ...needs).length > 0;
}

function anySolutionUses(name: MeasurementName): Condition {
  return ({ solutions }) => solutions.some((shown) => hasInnovationsOf(shown, name));
}

const hasErrors: Condition = (subject) =>
  referenceOf(subject.run) !== undefined || anySolutionHas('reference')(subject);
const hasVelocityErrors: Condition = ({ solutions }) =>
  solutions.some(({ errors }) => hasValues(errors.velocityMps.north));
const isStation: Condition = ({ solutions }) => solutions.some(({ scatterM }) => scatterM !== null);
const hasCn0BySatellite: Condition = ({ run }) => hasSky(run) && hasCn0(run);
const hasModes: Condition = ({ solutions }) =>
  solutions.some(({ solution }) => solution.channels.some(isModeChannel));

function ofSky(id: string, label: string, build: (subject: SubjectWithSky) => Plot): Entry {
  const buildIfSky: Build = ({ run, ...rest }) => (hasSky(run) ? build({ run, ...rest }) : []);
  return [id, label, buildIfSky, ({ run }) => hasSky(run)];
}

const ERRORS: Entry[] = [
  ['error-size', 'Position, 3-D', errorSizePlot, hasErrors],
  ...NED_AXES.map((axis): Entry => [
    `error-${axis}`,
    `Position, ${axis}`,
    (subject) => errorPlot(subject, 'position', axis),
    hasErrors,
  ]),
  ...NED_AXES.map((axis): Entry => [
    `velocity-${axis}`,
    `Velocity, ${axis}`,
    (subject) => errorPlot(subject, 'velocity', axis),
    hasVelocityErrors,
  ]),
];

const SCATTER: Entry[] = [
  ['scatter-size', 'Distance from the mean', scatterSizePlot, isStation],
  ...NED_AXES.map((axis): Entry => [
    `scatter-${axis}`,
    `From the mean, ${axis}`,
    (subject) => scatterPlot(subject, axis),
    isStation,
  ]),
];

const ESTIMATES: Entry[] = [
  ['sigma', 'Position σ', sigmaPlot, anySolutionHas('σ')],
  ['fix-status', 'Fix status', fixStatusPlot, anySolutionHas()],
  ['difference', 'Between solutions', differencePlots, ({ solutions }) => solutions.length > 1],
  ['height', 'Height above sea level', seaLevelHeightPlot],
  ['ellipsoidal-height', 'Height above the ellipsoid', ellipsoidalHeightPlot],
  ['speed', 'Ground speed', groundSpeedPlot],
];

const ATTITUDE = (['Roll', 'Pitch', 'Yaw'] as const).map((angle): Entry => [
  angle.toLowerCase(),
  angle,
  (subject) => attitudePlots(subject, angle),
  hasAttitude,
]);

const SKY: Entry[] = [
  ofSky('dop', 'DOP', dopPlot),
  ofSky('elevation', 'Elevation', elevationPlot),
  ofSky('visibility', 'Visibility', visibilityPlot),
  ofSky('satellites', 'Number in view', satelliteCountPlot),
  ['cn0', 'C/N₀ against time', cn0Plot, hasCn0BySatellite],
  ['cn0-elevation', 'C/N₀ against elevation', cn0ByElevationPlot, hasCn0BySatellite],
];

const FILTER: Entry[] = [
  ['modes', 'Modes', modePlots, hasModes],
  [
    'range-residuals',
    'Pseudorange innovations',
    (subject) => satelliteInnovationPlots(subject, 'pseudorange'),
    anySolutionUses('pseudorange'),
  ],
  [
    'rate-residuals',
    'Pseudorange-rate innovations',
    (subject) => satelliteInnovationPlots(subject, 'pseudorangeRate'),
    anySolutionUses('pseudorangeRate'),
  ],
  [
    'altimeter-residuals',
    'Altimeter innovations',
    (subject) => sensorInnovationPlot(subject, 'altitude'),
    anySolutionUses('altitude'),
  ],
  [
    'gyro-residuals',
    'Gyro innovations',
    (subject) => sensorInnovationPlot(subject, 'turnRate'),
    anySolutionUses('turnRate'),
  ],
  ['nis', 'NIS', nisPlot, anySolutionHas('innovations')],
  ['nees', 'NEES', neesPlot, anySolutionHas('reference', 'σ')],
];

/** These channels keep the plot ids of release 1.0.0, which saved preferences use. */
const CHOICE_IDS = new Map([
  ['clockBiasM', 'clock-bias'],
  ['clockDriftMps', 'clock-drift'],
  ['altimeterBiasM', 'altimeter-bias'],
]);

/** What the adaptation rules and the smoother record is chosen all together. */
const ADAPTATION_CHANNEL = /^(performanceIndex|noiseWeight|ageWeight|unsmoothed|(beta|q)[A-Z].*)$/;

function channelEntry(channel: Channel): Entry {
  const id = CHOICE_IDS.get(channel.id) ?? `channel-${channel.id}`;
  return [id, channel.label, (subject) => channelPlot(subject, channel)];
}

/**
 * The choices that what is on show has the data for, in the order in which their plots are stacked.
 */
export function plotChoicesFor(subject: PlotSubject): PlotChoice[] {
  const { adaptation = [], other = [] } = Object.groupBy(channelsOnShow(subject), ({ id }) =>
    ADAPTATION_CHANNEL.test(id) ? 'adaptation' : 'other',
  );
  const buildAdaptation: Build = (each) => adaptation.map((channel) => channelPlot(each, channel));
  const groups: Record<string, Entry[]> = {
    Errors: ERRORS,
    'Scatter about the mean': SCATTER,
    Estimates: ESTIMATES,
    Channels: other.map(channelEntry),
    Attitude: ATTITUDE,
    Sky: SKY,
    Filter: [...FILTER, ['adaptation', 'Adaptation', buildAdaptation, () => adaptation.length > 0]],
  };
  return Object.entries(groups).flatMap(([group, entries]) =>
    entries
      .filter(([, , , isOffered]) => isOffered?.(subject) ?? true)
      .map(([id, label, build]): PlotChoice => ({
        id,
        group,
        label,
        isSearchable: !UNSEARCHABLE.includes(id),
        build: (each) => [build(each)].flat(),
      })),
  );
}

/** The plots of those ids that are on offer. Any other id is passed over. */
export function buildPlots(ids: readonly string[], subject: PlotSubject): Plot[] {
  return plotChoicesFor(subject)
    .filter(({ id }) => ids.includes(id))
    .flatMap(({ build }) => build(subject));
}
