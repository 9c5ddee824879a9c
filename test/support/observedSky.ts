import { emptyColumns } from '@shared/columns';
import { geometryOf } from '@shared/insight/geometry';
import { ObservationStatus, satelliteOfRow } from '@shared/run/receiver';
import type { Run } from '@shared/run/run';
import { ORBIT_COLUMNS } from '@shared/sky/sky';
import { computeRun } from '../../src/main/analysis/computeRun';
import { study } from './scenarios';

/** The C/N₀ of a satellite in `observedRun` falls from 52 dB-Hz by this much for each one before it. */
export const CN0_STEP_DBHZ = 4;

/**
 * A minute of an all-in-view flight, dressed as real data: its sky is observed, and it has C/N₀ and
 * corrections. `statusOf` is given a time and a satellite's rank among those that are tracked.
 */
export function observedRun(
  statusOf: (timeS: number, rank: number) => number = () => ObservationStatus.valid,
) {
  const scenario = study('untilS=60', 'sky=phase-3', 'receiver.channels=all');
  const run: Run = computeRun({ scenario, filters: ['case-3', 'least-squares'] }, () => {}).run;
  const [rover] = run.receivers;
  const { firstOfEpoch, pseudorangeM, status } = rover.observations;
  const ids = [...new Set([...status.keys()].map((row) => satelliteOfRow(rover, row)))];
  const rankOf = (row: number) => ids.indexOf(satelliteOfRow(rover, row));

  run.timeS.forEach((timeS, epoch) => {
    for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
      status[row] = statusOf(timeS, rankOf(row));
    }
  });
  rover.observations.cn0DbHz = pseudorangeM.map((_, row) => 52 - CN0_STEP_DBHZ * rankOf(row));
  rover.corrections.pseudorangeM = {
    satelliteClock: pseudorangeM.map(() => 1000.5),
    ionosphere: pseudorangeM.map(() => -4.25),
  };
  rover.orbits = { kind: 'transmitStates', states: emptyColumns(ORBIT_COLUMNS, status.length) };
  const sky = { ...run.sky, visibility: 'observed' as const };
  run.sky = { ...sky, geometry: geometryOf(run, sky) };
  return { run, ids };
}
