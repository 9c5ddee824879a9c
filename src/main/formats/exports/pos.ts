/** RTKLIB's solution format, with GPS week and second, degrees, and heights above the ellipsoid. */
import { InputError } from '@shared/errors';
import { factsOf, type Run } from '@shared/run/run';
import type { CovarianceColumns, Solution } from '@shared/run/solution';
import type { Track } from '@shared/geodesy/track';
import { toDegrees } from '@shared/units';
import { fixesOf, GPS_TIME_DECIMALS, gpsTimeAt, receiverNoticeOf, type TrackExport } from './fixes';
import { fixReportsOf } from './fixReport';

type PosColumn = [heading: string, width: number, decimals: number, at: (epoch: number) => number];

/** Asks for the true path in place of a filter's. */
export const TRUE_PATH = 'truth';

/** RTKLIB's quality flags. Its tools take "fix" for the best that there is. */
const Quality = { fix: 1, single: 5, deadReckoning: 7 } as const;
const TIME_WIDTH = 16;

export function writePos({ run, solution }: TrackExport, askedFilter?: string): string {
  if (gpsTimeAt(run, 0).week < 0) {
    throw new InputError('format pos has no time before 6 January 1980; choose another format');
  }
  const isTruth = askedFilter === TRUE_PATH;
  const track = isTruth ? run.truth?.states : solution.states;
  if (!track) throw new InputError('the run has no truth; solve it again with --truth');

  const fixes = fixesOf(run, track);
  const hasVelocity = fixes.every(({ epoch }) => Number.isFinite(track.velocityNorthMps[epoch]));
  const estimate = isTruth ? undefined : solution;
  const columns = [
    ...positionColumns(run, track, estimate),
    ...(hasVelocity ? velocityColumns(track, estimate) : []),
  ];
  const rows = fixes.map(({ epoch, timeS }) => {
    const { week, secondsOfWeek } = gpsTimeAt(run, timeS);
    const cells = columns.map(([, width, decimals, at]) =>
      at(epoch).toFixed(decimals).padStart(width),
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

/** Readers search the comments for keywords, so no name or note goes into them. */
function commentsOn(run: Run, estimate: Solution | undefined): string[] {
  const { startUtc, maskDeg } = factsOf(run);
  return [
    '% program   : Pelorus',
    `% source    : ${receiverNoticeOf(run)}${startUtc ? '' : ', and the date is nominal'}`,
    `% solution  : ${estimate?.filter.replace(/[^\w.:=,+-]/g, '-') ?? 'the true path'}`,
    `% elev mask : ${maskDeg.toFixed(1)} deg`,
    '%',
    '% (lat/lon/height=WGS84/ellipsoidal,Q=1:fix,5:single,7:dead reckoning,ns=# of satellites)',
  ];
}

function positionColumns(run: Run, track: Track, estimate: Solution | undefined): PosColumn[] {
  return [
    ['latitude(deg)', 14, 9, (epoch) => toDegrees(track.latRad[epoch])],
    ['longitude(deg)', 14, 9, (epoch) => toDegrees(track.lonRad[epoch])],
    ['height(m)', 10, 4, (epoch) => track.heightM[epoch]],
    ...statusColumns(run, estimate),
    ...sigmaColumns((axes) => `sd${axes}(m)`, estimate?.positionCovarianceM2),
    ['age(s)', 6, 2, () => 0],
    ['ratio', 6, 1, () => 0],
  ];
}

/** An estimate counts the satellites that it used, and the truth those in view. */
function statusColumns(run: Run, estimate: Solution | undefined): PosColumn[] {
  const statuses = estimate && fixReportsOf(run, estimate);
  const qualityAt = (epoch: number): number => {
    if (!statuses) return Quality.fix;
    return statuses[epoch].type === 'none' ? Quality.deadReckoning : Quality.single;
  };
  return [
    ['Q', 3, 0, qualityAt],
    ['ns', 3, 0, (epoch) => statuses?.[epoch].satellites.length ?? run.geometry.satellites[epoch]],
  ];
}

function velocityColumns(track: Track, estimate: Solution | undefined): PosColumn[] {
  return [
    ['vn(m/s)', 10, 5, (epoch) => track.velocityNorthMps[epoch]],
    ['ve(m/s)', 10, 5, (epoch) => track.velocityEastMps[epoch]],
    ['vu(m/s)', 10, 5, (epoch) => -track.velocityDownMps[epoch]],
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

/** Each is the root of a covariance's size, with its sign. The truth has zeros. */
function sigmaColumns(
  headingOf: (axes: string) => string,
  covariance: CovarianceColumns | undefined,
): PosColumn[] {
  return COVARIANCES.map(([axes, name, sign]) => {
    const at = (epoch: number): number => {
      const value = sign * (covariance?.[name][epoch] ?? 0);
      return Math.sign(value) * Math.sqrt(Math.abs(value));
    };
    return [headingOf(axes), 8, 4, at];
  });
}
