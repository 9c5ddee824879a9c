import { estimationErrors } from '@shared/run/estimationErrors';
import { factsOf, type Run } from '@shared/run/run';
import { noFixReasonAt, type Solution } from '@shared/run/solution';
import { toDegrees } from '@shared/units';
import { GPS_TIME_DECIMALS, gpsTimeAt, utcAt } from './fixes';
import { fixReportsOf } from './fixReport';

type CsvColumn = [name: string, values: Float64Array, decimals: number];
type ExtraColumn = [name: string, cellAt: (epoch: number) => string];

/** A tenth of a millimetre on the ground. */
const DEGREE_DECIMALS = 9;

/** One row an epoch. A cell is empty where its value does not exist, and none holds users' text. */
export function writeCsv(run: Run, solution: Solution): string {
  const columns = csvColumns(run, solution);
  const extras = extraColumns(run, solution);
  const lines = [[...columns, ...extras].map(([name]) => name).join(',')];
  run.recording.timeS.forEach((_, epoch) => {
    const numbers = columns.map(([, values, decimals]) => cell(values[epoch], decimals));
    lines.push([...numbers, ...extras.map(([, cellAt]) => cellAt(epoch))].join(','));
  });
  return `${lines.join('\n')}\n`;
}

function extraColumns(run: Run, solution: Solution): ExtraColumn[] {
  const { scenario, observation, recording } = run;
  const gpsCell = (epoch: number, part: 'week' | 'secondsOfWeek'): string => {
    const time = gpsTimeAt(run, recording.timeS[epoch]);
    return time.week < 0 ? '' : cell(time[part], GPS_TIME_DECIMALS);
  };
  const columns: ExtraColumn[] = [];
  if (factsOf(run).startUtc) {
    columns.push(
      ['time_utc', (epoch) => utcAt(run, recording.timeS[epoch])],
      ['gps_week', (epoch) => gpsCell(epoch, 'week')],
      ['gps_tow_s', (epoch) => gpsCell(epoch, 'secondsOfWeek')],
    );
  }
  if (observation || solution.noFix || solution.divergence) {
    columns.push(['no_fix', (epoch) => whyNoFix(solution, epoch)]);
  }
  // A flight from a file could be taken for a real receiver's.
  if (scenario?.source || scenario?.path.kind === 'track') {
    columns.push(['receiver', () => 'simulated']);
  }
  const statuses = fixReportsOf(run, solution);
  columns.push(
    ['satellites_used', (epoch) => cell(statuses[epoch].satellites.length, 0)],
    ['gdop_used', (epoch) => cell(statuses[epoch].gdop, 4)],
  );
  return columns;
}

function whyNoFix(solution: Solution, epoch: number): string {
  if (!Number.isNaN(solution.states.latRad[epoch])) return '';
  return noFixReasonAt(solution, epoch) ?? 'the filter diverged';
}

function cell(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return '';
  const digits = value.toFixed(decimals).replace(/\.0*$|(\.\d*?)0+$/, '$1');
  return digits === '-0' ? '0' : digits;
}

function csvColumns(run: Run, solution: Solution): CsvColumn[] {
  const { recording, geometry } = run;
  const { states, positionCovarianceM2: covariance } = solution;
  return [
    ['t_s', recording.timeS, 6],
    ['lat_deg', states.latRad.map(toDegrees), DEGREE_DECIMALS],
    ['lon_deg', states.lonRad.map(toDegrees), DEGREE_DECIMALS],
    ['height_m', states.heightM, 4],
    ['sigma_north_m', covariance.northNorth.map(Math.sqrt), 4],
    ['sigma_east_m', covariance.eastEast.map(Math.sqrt), 4],
    ['sigma_down_m', covariance.downDown.map(Math.sqrt), 4],
    ['satellites', geometry.satellites, 0],
    ['gdop', geometry.gdop, 4],
    ...truthColumns(run, solution),
    ['velocity_north_mps', states.velocityNorthMps, 4],
    ['velocity_east_mps', states.velocityEastMps, 4],
    ['velocity_down_mps', states.velocityDownMps, 4],
    ['clock_bias_m', states.clockBiasM, 4],
    ['dop_north', geometry.northDop, 4],
    ['dop_east', geometry.eastDop, 4],
    ['dop_down', geometry.downDop, 4],
    ['dop_clock', geometry.clockDop, 4],
  ];
}

function truthColumns({ recording, truth }: Run, { states }: Solution): CsvColumn[] {
  if (!truth) return [];
  const errorM = estimationErrors(recording.earth, truth.states, states).positionM;
  return [
    ['true_lat_deg', truth.states.latRad.map(toDegrees), DEGREE_DECIMALS],
    ['true_lon_deg', truth.states.lonRad.map(toDegrees), DEGREE_DECIMALS],
    ['true_height_m', truth.states.heightM, 4],
    ['error_north_m', errorM.north, 4],
    ['error_east_m', errorM.east, 4],
    ['error_down_m', errorM.down, 4],
  ];
}
