import { emptyColumns, mapColumns, type Columns } from '../columns';
import type { Earth } from '../geodesy/earth';
import { LevelFrame } from '../geodesy/levelFrame';
import { readVelocityNed, TRACK_COLUMNS, type Track } from '../geodesy/track';
import { subtract, vector, type Vector3 } from '../geodesy/vector';
import { referenceFor, type Run } from './run';
import type { CovarianceColumns, Solution } from './solution';
import { trackAt } from './trajectory';

export const NED_AXES = ['north', 'east', 'down'] as const;

export type NedAxis = (typeof NED_AXES)[number];
export type NedColumns = Columns<NedAxis>;

export interface EstimationErrors {
  positionM: NedColumns;
  velocityMps: NedColumns;
}

/** The estimate minus the truth at each row, on the north, east and down of the true position. */
export function estimationErrors(earth: Earth, truth: Track, estimate: Track): EstimationErrors {
  const epochs = truth.latRad.length;
  const positionM = emptyColumns(NED_AXES, epochs);
  const velocityMps = emptyColumns(NED_AXES, epochs);
  const trueFrame = new LevelFrame(earth);
  const estimatedFrame = new LevelFrame(earth);
  const error = vector();
  const trueVelocityMps = vector();

  for (let epoch = 0; epoch < epochs; epoch++) {
    // Where either height is not known, both points are put at one height, and give no error down.
    const hasHeights = !Number.isNaN(truth.heightM[epoch] + estimate.heightM[epoch]);
    const commonHeightM = truth.heightM[epoch] || estimate.heightM[epoch] || 0;
    const trueHeightM = hasHeights ? truth.heightM[epoch] : commonHeightM;
    const estimatedHeightM = hasHeights ? estimate.heightM[epoch] : commonHeightM;
    trueFrame.place(truth.latRad[epoch], truth.lonRad[epoch], trueHeightM);
    estimatedFrame.place(estimate.latRad[epoch], estimate.lonRad[epoch], estimatedHeightM);
    subtract(error, estimatedFrame.positionEcefM, trueFrame.positionEcefM);
    writeNed(positionM, epoch, trueFrame.fromEcef(error, error));
    if (!hasHeights) positionM.down[epoch] = NaN;

    // Near a pole the two places disagree on where north is, so go by way of ECEF.
    estimatedFrame.toEcef(error, readVelocityNed(error, estimate, epoch));
    trueFrame.fromEcef(error, error);
    subtract(error, error, readVelocityNed(trueVelocityMps, truth, epoch));
    writeNed(velocityMps, epoch, error);
  }
  return { positionM, velocityMps };
}

function writeNed(columns: NedColumns, epoch: number, ned: Vector3): void {
  columns.north[epoch] = ned.x;
  columns.east[epoch] = ned.y;
  columns.down[epoch] = ned.z;
}

/** The normalised estimation error squared (NEES), eᵀ P⁻¹ e, by eliminating north and then east. */
export function positionNeesAt(
  { north, east, down }: NedColumns,
  p: CovarianceColumns,
  k: number,
): number {
  const eastGain = p.northEast[k] / p.northNorth[k];
  const downGain = p.northDown[k] / p.northNorth[k];
  const eastM = east[k] - eastGain * north[k];
  const eastM2 = p.eastEast[k] - eastGain * p.northEast[k];
  const crossM2 = p.eastDown[k] - eastGain * p.northDown[k];
  const downM = down[k] - downGain * north[k] - (crossM2 / eastM2) * eastM;
  const downM2 = p.downDown[k] - downGain * p.northDown[k] - crossM2 ** 2 / eastM2;
  return north[k] ** 2 / p.northNorth[k] + eastM ** 2 / eastM2 + downM ** 2 / downM2;
}

/**
 * The same for north and east alone. The reference is inside the 95 % ellipse where it is under
 * 5.99.
 */
export function horizontalNeesAt(
  { north, east }: NedColumns,
  { northNorth, northEast, eastEast }: CovarianceColumns,
  k: number,
): number {
  const determinant = northNorth[k] * eastEast[k] - northEast[k] ** 2;
  const crossTerm = 2 * northEast[k] * north[k] * east[k];
  return (eastEast[k] * north[k] ** 2 - crossTerm + northNorth[k] * east[k] ** 2) / determinant;
}

export function squaredLengthAt({ north, east, down }: NedColumns, epoch: number): number {
  return north[epoch] * north[epoch] + east[epoch] * east[epoch] + down[epoch] * down[epoch];
}

/** The length of the error in three dimensions. */
export function lengthAt(errors: NedColumns, epoch: number): number {
  return Math.sqrt(squaredLengthAt(errors, epoch));
}

/** The reference at each of a solution's own epochs. It is NaN wherever there is none. */
export function referenceTrackFor(
  run: Pick<Run, 'earth' | 'truth' | 'referenceSolution' | 'solutions'>,
  solution: Pick<Solution, 'name' | 'timeS'>,
): Track {
  const reference = referenceFor(run, solution);
  if (!reference) return emptyColumns(TRACK_COLUMNS, solution.timeS.length);
  return trackAt(run.earth, reference, solution.timeS);
}

/** Each estimate minus the mean of them all. A single estimate has no scatter. */
export function scatterOf(earth: Earth, estimate: Track): NedColumns {
  const first = estimate.latRad.findIndex(Number.isFinite);
  const anchor = mapColumns(estimate, (column) => column.map(() => column[first]));
  return mapColumns(estimationErrors(earth, anchor, estimate).positionM, (offsetsM) => {
    const known = offsetsM.filter(Number.isFinite);
    if (known.length < 2) return offsetsM.fill(NaN);
    const meanM = known.reduce((sum, each) => sum + each, 0) / known.length;
    return offsetsM.map((each) => each - meanM);
  });
}
