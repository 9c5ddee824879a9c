/** RTKLIB's solution format, with GPS week and second, degrees, and heights above the ellipsoid. */
import { InputError } from '@shared/errors';
import type { Track } from '@shared/geodesy/track';
import { channelOf } from '@shared/run/channels';
import { maskDegOf, type Run } from '@shared/run/run';
import type { CovarianceColumns, FixStatusName, Solution } from '@shared/run/solution';
import { toDegrees } from '@shared/units';
import { TRUTH } from '../../analysis/editRun';
import {
  atEpochs,
  fixesOf,
  GPS_TIME_DECIMALS,
  gpsTimeAt,
  sourceNoticeOf,
  withoutMixedHeights,
  type TrackExport,
} from './fixes';
import { fixReportsOf } from './fixReport';

type PosColumn = [heading: string, width: number, decimals: number, at: (row: number) => number];

/**
 * RTKLIB's quality flag for each kind of fix. Its tools take 1, "fix", for the best that there is.
 */
const QUALITIES: Record<FixStatusName, number> = {
  none: 0,
  fixed: 1,
  float: 2,
  dgnss: 4,
  single: 5,
  coasting: 7,
  unknown: 5,
};
const TIME_WIDTH = 16;

export function writePos({ run, solution }: TrackExport, askedFilter?: string): string {
  if (gpsTimeAt(run, 0).week < 0) {
    throw new InputError('format pos has no time before 6 January 1980; choose another format');
  }
  const isTruth = askedFilter === TRUTH;
  const subject = isTruth ? run.truth && atEpochs(run, run.truth) : solution;
  if (!subject) throw new InputError('the run has no truth; solve it again with --truth');

  const { track } = subject;
  const fixes = fixesOf(run, withoutMixedHeights(subject));
  if (fixes.some(({ heightM }) => Number.isNaN(heightM))) {
    throw new InputError(
      'format pos needs heights, and this solution has none; choose another format',
    );
  }
  const hasVelocity = fixes.every(({ row }) => Number.isFinite(track.velocityNorthMps[row]));
  const estimate = isTruth ? undefined : solution;
  const columns = [
    ...positionColumns(run, track, estimate),
    ...(hasVelocity ? velocityColumns(track, estimate) : []),
  ];
  const rows = fixes.map(({ row, timeS }) => {
    const { week, secondsOfWeek } = gpsTimeAt(run, timeS);
    const cells = columns.map(([, width, decimals, at]) =>
      zeroIfUnknown(at(row)).toFixed(decimals).padStart(width),
    );
    return [
      String(week).padStart(4),
      secondsOfWeek.toFixed(GPS_TIME_DECIMALS).padStart(11),
      ...cells,
    ].join(' ');
  });
  const headings = columns.map(([heading, width]) => heading.padStart(width));
  const lines = [
    ...commentsOn(run, estimate),
    ['%  GPST'.padEnd(TIME_WIDTH), ...headings].join(' '),
    ...rows,
  ];
  return `${lines.join('\n')}\n`;
}

/** The format has no empty cells, and RTKLIB itself writes 0 for what it does not know. */
function zeroIfUnknown(value: number): number {
  return Number.isNaN(value) ? 0 : value;
}

/** Readers search the comments for keywords, so no name or note goes into them. */
function commentsOn(run: Run, estimate: Solution | undefined): string[] {
  const { startUtc, sky } = run;
  const isImported = estimate?.source.kind === 'import';
  const name = isImported ? 'imported' : estimate?.name.replace(/[^\w.:=,+-]/g, '-');
  const qualities = isImported ? '2:float,4:dgps,' : '';
  return [
    '% program   : Pelorus',
    `% source    : ${sourceNoticeOf(run, estimate)}${startUtc ? '' : ', and the date is nominal'}`,
    `% solution  : ${name ?? 'the true path'}`,
    ...(sky && !isImported ? [`% elev mask : ${maskDegOf(sky).toFixed(1)} deg`] : []),
    '%',
    `% (lat/lon/height=WGS84/ellipsoidal,Q=1:fix,${qualities}5:single,7:dead reckoning,ns=# of satellites)`,
  ];
}

function positionColumns(run: Run, track: Track, estimate: Solution | undefined): PosColumn[] {
  const agesS = estimate && channelOf(estimate, 'correctionAgeS')?.values;
  const ratios = estimate && channelOf(estimate, 'ambiguityRatio')?.values;
  return [
    ['latitude(deg)', 14, 9, (row) => toDegrees(track.latRad[row])],
    ['longitude(deg)', 14, 9, (row) => toDegrees(track.lonRad[row])],
    ['height(m)', 10, 4, (row) => track.heightM[row]],
    ...statusColumns(run, estimate),
    ...sigmaColumns((axes) => `sd${axes}(m)`, estimate?.positionCovarianceM2),
    ['age(s)', 6, 2, (row) => agesS?.[row] ?? NaN],
    ['ratio', 6, 1, (row) => ratios?.[row] ?? NaN],
  ];
}

/** An estimate counts the satellites that it used, and the truth those in view. */
function statusColumns(run: Run, estimate: Solution | undefined): PosColumn[] {
  const reports = estimate && fixReportsOf(run, estimate);
  const inView = run.sky?.geometry.satellites;
  return [
    ['Q', 3, 0, (row) => QUALITIES[reports ? reports[row].status : 'fixed']],
    ['ns', 3, 0, (row) => reports?.[row].satelliteCount ?? inView?.[row] ?? NaN],
  ];
}

function velocityColumns(track: Track, estimate: Solution | undefined): PosColumn[] {
  return [
    ['vn(m/s)', 10, 5, (row) => track.velocityNorthMps[row]],
    ['ve(m/s)', 10, 5, (row) => track.velocityEastMps[row]],
    ['vu(m/s)', 10, 5, (row) => -track.velocityDownMps[row]],
    ...sigmaColumns((axes) => `sdv${axes}`, estimate?.velocityCovarianceM2ps2),
  ];
}

/** The format's third axis is up, so a covariance with down changes its sign. */
const COVARIANCES: [axes: string, name: keyof CovarianceColumns, sign: number][] = [
  ['n', 'northNorth', 1],
  ['e', 'eastEast', 1],
  ['u', 'downDown', 1],
  ['ne', 'northEast', 1],
  ['eu', 'eastDown', -1],
  ['un', 'northDown', -1],
];

/**
 * Each cell is the square root of a covariance's magnitude, with the covariance's sign. The truth
 * has zeros.
 */
function sigmaColumns(
  headingOf: (axes: string) => string,
  covariance: CovarianceColumns | undefined,
): PosColumn[] {
  return COVARIANCES.map(([axes, name, sign]) => {
    const at = (row: number): number => {
      const value = sign * (covariance?.[name][row] ?? 0);
      return Math.sign(value) * Math.sqrt(Math.abs(value));
    };
    return [headingOf(axes), 8, 4, at];
  });
}
