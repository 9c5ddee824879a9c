import { estimationErrors } from '@shared/run/estimationErrors';
import type { Run } from '@shared/run/run';
import type { Solution } from '@shared/run/solution';
import { gpsSecondsAt, weekAndSeconds } from '@shared/time/gpsTime';
import { startMsOf } from '@shared/time/utc';
import { toDegrees } from '@shared/units';
import { utcAt } from './fixes';

type CsvColumn = [name: string, values: Float64Array, decimals: number];
type ExtraColumn = [name: string, cellAt: (timeS: number) => string];

/** A tenth of a millimetre on the ground. */
const DEGREE_DECIMALS = 9;

/** One row an epoch. A cell is empty where its value does not exist, and none holds users' text. */
export function writeCsv(run: Run, solution: Solution): string {
  const columns = csvColumns(run, solution);
  const extras = extraColumns(run);
  const lines = [[...columns, ...extras].map(([name]) => name).join(',')];
  run.recording.timeS.forEach((timeS, epoch) => {
    const numbers = columns.map(([, values, decimals]) => cell(values[epoch], decimals));
    lines.push([...numbers, ...extras.map(([, cellAt]) => cellAt(timeS))].join(','));
  });
  return `${lines.join('\n')}\n`;
}

/** Those of a flight with a date, and of one that could be taken for a real receiver's. */
function extraColumns(run: Run): ExtraColumn[] {
  const { startUtc, source, path } = run.scenario;
  const gpsCell = (timeS: number, part: 'week' | 'secondsOfWeek'): string => {
    const gpsS = gpsSecondsAt(startMsOf(run.scenario) + 1000 * timeS);
    return gpsS < 0 ? '' : cell(weekAndSeconds(gpsS)[part], 3);
  };
  const dated: ExtraColumn[] = [
    ['time_utc', (timeS) => utcAt(run, timeS)],
    ['gps_week', (timeS) => gpsCell(timeS, 'week')],
    ['gps_tow_s', (timeS) => gpsCell(timeS, 'secondsOfWeek')],
  ];
  const recorded: ExtraColumn[] = [['receiver', () => 'simulated']];
  return [...(startUtc ? dated : []), ...(source || path.kind === 'track' ? recorded : [])];
}

function cell(value: number, decimals: number): string {
  return Number.isFinite(value) ? value.toFixed(decimals).replace(/\.0*$|(\.\d*?)0+$/, '$1') : '';
}

function csvColumns({ recording, truth, geometry }: Run, solution: Solution): CsvColumn[] {
  const { states, positionCovarianceM2: covariance } = solution;
  const errorM = estimationErrors(recording.earth, truth.states, states).positionM;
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
    ['true_lat_deg', truth.states.latRad.map(toDegrees), DEGREE_DECIMALS],
    ['true_lon_deg', truth.states.lonRad.map(toDegrees), DEGREE_DECIMALS],
    ['true_height_m', truth.states.heightM, 4],
    ['error_north_m', errorM.north, 4],
    ['error_east_m', errorM.east, 4],
    ['error_down_m', errorM.down, 4],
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
