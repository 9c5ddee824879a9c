/**
 * A solution as a table. New columns go after all the others, so that programs find the old ones in
 * place.
 */
import { emptyColumn } from '@shared/columns';
import { channelOf } from '@shared/run/channels';
import { estimationErrors, referenceTrackFor } from '@shared/run/estimationErrors';
import { referenceFor, type Run } from '@shared/run/run';
import { noFixReasonAt, type Solution } from '@shared/run/solution';
import { rowFinder } from '@shared/run/trajectory';
import { toDegrees } from '@shared/units';
import { GPS_TIME_DECIMALS, gpsTimeAt, utcAt } from './fixes';
import { fixReportsOf } from './fixReport';

type CsvColumn = [heading: string, cellAt: (row: number) => string];

/** Gives a column of the run's epochs, if the run has it, a value for each row of the solution. */
type Resampler = (byEpoch: Float64Array | undefined) => Float64Array;

/** Nine decimals of a degree are 0.1 mm on the ground. */
const DEGREE_DECIMALS = 9;
const TIME_DECIMALS = 6;
const USUAL_DECIMALS = 4;

/**
 * There is a line for each row of the solution. A cell is empty where its value does not exist, and
 * none holds users' text.
 */
export function writeCsv(run: Run, solution: Solution): string {
  const resample = resamplerOf(run, solution);
  const columns = [
    ...estimateColumns(run, solution, resample),
    ...dateColumns(run, solution),
    ...noticeColumns(run, solution),
    ...statusColumns(run, solution),
    ...attitudeColumns(run, solution, resample),
  ];
  const lines = Array.from(solution.timeS, (_, row) =>
    columns.map(([, cellAt]) => cellAt(row)).join(','),
  );
  return `${columns.map(([heading]) => heading).join(',')}\n${lines.join('\n')}\n`;
}

function resamplerOf(run: Run, { timeS }: Solution): Resampler {
  const epochs = timeS === run.timeS ? undefined : Array.from(timeS, rowFinder(run.timeS));
  return (byEpoch) => {
    if (!byEpoch) return emptyColumn(timeS.length);
    if (!epochs) return byEpoch;
    return Float64Array.from(epochs, (epoch) => (epoch === undefined ? NaN : byEpoch[epoch]));
  };
}

function numbers(heading: string, values: Float64Array, decimals = USUAL_DECIMALS): CsvColumn {
  return [heading, (row) => cell(values[row], decimals)];
}

function cell(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return '';
  const digits = value.toFixed(decimals).replace(/\.0*$|(\.\d*?)0+$/, '$1');
  return digits === '-0' ? '0' : digits;
}

function estimateColumns(run: Run, solution: Solution, resample: Resampler): CsvColumn[] {
  const { timeS, track, positionCovarianceM2: covariance } = solution;
  const geometry = run.sky?.geometry;
  const clockBiasM = channelOf(solution, 'clockBiasM')?.values ?? emptyColumn(timeS.length);
  return [
    numbers('t_s', timeS, TIME_DECIMALS),
    numbers('lat_deg', track.latRad.map(toDegrees), DEGREE_DECIMALS),
    numbers('lon_deg', track.lonRad.map(toDegrees), DEGREE_DECIMALS),
    numbers('height_m', track.heightM),
    numbers('sigma_north_m', covariance.northNorth.map(Math.sqrt)),
    numbers('sigma_east_m', covariance.eastEast.map(Math.sqrt)),
    numbers('sigma_down_m', covariance.downDown.map(Math.sqrt)),
    numbers('satellites', resample(geometry?.satellites), 0),
    numbers('gdop', resample(geometry?.gdop)),
    ...referenceColumns(run, solution),
    numbers('velocity_north_mps', track.velocityNorthMps),
    numbers('velocity_east_mps', track.velocityEastMps),
    numbers('velocity_down_mps', track.velocityDownMps),
    numbers('clock_bias_m', clockBiasM),
    numbers('dop_north', resample(geometry?.northDop)),
    numbers('dop_east', resample(geometry?.eastDop)),
    numbers('dop_down', resample(geometry?.downDop)),
    numbers('dop_clock', resample(geometry?.clockDop)),
  ];
}

function referenceColumns(run: Run, solution: Solution): CsvColumn[] {
  if (!referenceFor(run, solution)) return [];
  const reference = referenceTrackFor(run, solution);
  const errorM = estimationErrors(run.earth, reference, solution.track).positionM;
  return [
    numbers('true_lat_deg', reference.latRad.map(toDegrees), DEGREE_DECIMALS),
    numbers('true_lon_deg', reference.lonRad.map(toDegrees), DEGREE_DECIMALS),
    numbers('true_height_m', reference.heightM),
    numbers('error_north_m', errorM.north),
    numbers('error_east_m', errorM.east),
    numbers('error_down_m', errorM.down),
  ];
}

function dateColumns(run: Run, { timeS }: Solution): CsvColumn[] {
  if (run.startUtc === undefined) return [];
  const gpsCell = (row: number, part: 'week' | 'secondsOfWeek'): string => {
    const time = gpsTimeAt(run, timeS[row]);
    return time.week < 0 ? '' : cell(time[part], GPS_TIME_DECIMALS);
  };
  return [
    ['time_utc', (row) => utcAt(run, timeS[row])],
    ['gps_week', (row) => gpsCell(row, 'week')],
    ['gps_tow_s', (row) => gpsCell(row, 'secondsOfWeek')],
  ];
}

/** Release 1.0.0 wrote each of these for some runs only, and they keep to the same runs. */
function noticeColumns({ provenance: { scenario } }: Run, solution: Solution): CsvColumn[] {
  const columns: CsvColumn[] = [];
  if (!scenario || solution.noFix || solution.divergence) {
    columns.push(['no_fix', (row) => whyNoFix(solution, row)]);
  }
  // A flight from a file could be taken for a real receiver's.
  const isFromFile = scenario?.source !== undefined || scenario?.path.kind === 'track';
  if (isFromFile && solution.source.kind === 'filter') {
    columns.push(['receiver', () => 'simulated']);
  }
  return columns;
}

function whyNoFix(solution: Solution, row: number): string {
  if (!Number.isNaN(solution.track.latRad[row])) return '';
  const otherwise = solution.divergence ? 'the filter diverged' : 'the file has none';
  return noFixReasonAt(solution, row) ?? otherwise;
}

function statusColumns(run: Run, solution: Solution): CsvColumn[] {
  const reports = fixReportsOf(run, solution);
  return [
    ['satellites_used', (row) => cell(reports[row].satelliteCount, 0)],
    ['gdop_used', (row) => cell(reports[row].gdop, USUAL_DECIMALS)],
    ['status', (row) => (reports[row].status === 'unknown' ? '' : reports[row].status)],
  ];
}

/**
 * A filter's solution gets the simulated vehicle's attitude. An imported one has only its own,
 * since it could be taken for a measured one.
 */
function attitudeColumns(run: Run, solution: Solution, resample: Resampler): CsvColumn[] {
  const { attitude } = solution;
  const vehicle = solution.source.kind === 'filter' ? run.path.attitude : undefined;
  return [
    numbers('roll_deg', (attitude?.rollRad ?? resample(vehicle?.rollRad)).map(toDegrees)),
    numbers('pitch_deg', (attitude?.pitchRad ?? resample(vehicle?.pitchRad)).map(toDegrees)),
    numbers('yaw_deg', (attitude?.yawRad ?? resample(vehicle?.yawRad)).map(toDegrees)),
  ];
}
