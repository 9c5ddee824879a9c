import { InputError } from '@shared/errors';
import { distanceM, pointsOf } from '@shared/geodesy/sphere';
import { geometryOf } from '@shared/insight/geometry';
import { quantile, wrapAngle, fillGaps } from '@shared/numbers';
import { mapColumns } from '@shared/columns';
import type { Observation, Run } from '@shared/run/run';
import { sigmaAt, type Solution } from '@shared/run/solution';
import { TRACK_COLUMNS, type Track } from '@shared/geodesy/track';
import { utcMsAt } from '@shared/time/gpsTime';
import { isoTime } from '@shared/time/utc';
import { toDegrees } from '@shared/units';
import {
  checkSize,
  solveEach,
  stageCounter,
  type ComputedRun,
  type ProgressListener,
} from './computeRun';
import { summarizeRun } from './summarize';
import { record, type Logged } from '../preprocess/preprocess';
import { trueStates, truthNotes, type GivenTruth } from './truth';

/** A receiver is taken for a station if nineteen in twenty of its places are this near to one of them. */
const STATION_M = 25;

export interface ObservedInput extends Logged {
  name: string;
  files: string[];
  /** What reading the files passed over. */
  notes: string[];
  reference?: GivenTruth;
  filters: string[];
}

export function solveObserved(order: ObservedInput, onProgress: ProgressListener): ComputedRun {
  const { name, files, filters, reference, maskDeg } = order;
  const begin = stageCounter(filters.length + 2, onProgress);
  begin('Placing the satellites');
  const { recording, sky, startGpsS, notes } = record(order);
  checkSize(recording, filters.length);
  const truth = reference && {
    states: trueStates(reference, startGpsS, recording.timeS),
    waypointTimesS: [],
  };
  const solutions = solveEach(recording, filters, begin);

  begin('Working out the geometry');
  const path = bestPath(solutions, recording.timeS);
  const observation: Observation = {
    name,
    files,
    maskDeg,
    startGpsS,
    path,
    startUtc: isoTime(utcMsAt(startGpsS)),
    truthName: reference?.name,
    isStation: standsStill(path),
    notes: [...(truth ? truthNotes(truth.states, path) : []), ...notes, ...order.notes],
  };
  const recorded = { observation, recording, sky, truth };
  const run: Run = { ...recorded, geometry: geometryOf(recorded), solutions };
  return { run, analysis: summarizeRun(run) };
}

/** The solution with the most epochs and then the least σ, drawn straight across its gaps. */
function bestPath(solutions: Solution[], timeS: Float64Array): Track {
  const ranked = solutions.map(({ states, positionCovarianceM2 }) => {
    const sigmasM = timeS
      .map((_, epoch) => sigmaAt(positionCovarianceM2, epoch))
      .filter(Number.isFinite);
    return { states, epochs: sigmasM.length, sigmaM: quantile(sigmasM, 0.5) };
  });
  const [best] = ranked.sort((a, b) => b.epochs - a.epochs || a.sigmaM - b.sigmaM);
  if (best.epochs === 0) {
    throw new InputError('no filter gives a position at any epoch; lower the mask, or add imm');
  }

  const path = Object.fromEntries(
    TRACK_COLUMNS.map((column) => [column, best.states[column].slice()]),
  ) as Track;
  // Longitude is filled the short way round.
  const firstRad = path.lonRad.find(Number.isFinite) ?? 0;
  path.lonRad = path.lonRad.map((lonRad) => firstRad + wrapAngle(lonRad - firstRad));
  for (const column of TRACK_COLUMNS) fillGaps(path[column], timeS);
  return mapColumns({ ...path, lonRad: path.lonRad.map(wrapAngle) }, (column) =>
    column.map((each) => each || 0),
  );
}

function standsStill({ latRad, lonRad }: Track): boolean {
  const middle = (column: Float64Array): number[] =>
    [...column, quantile(column, 0.5)].map(toDegrees);
  const pointsM = pointsOf(middle(latRad), middle(lonRad));
  return (
    quantile(
      latRad.map((_, epoch) => distanceM(pointsM, epoch, latRad.length)),
      0.95,
    ) < STATION_M
  );
}
