import type { Track } from '@shared/geodesy/track';
import { clamp, floorIndex, medianStep, quantile, roundStep } from '@shared/numbers';
import { referenceOf } from '@shared/run/run';
import { ellipseAt, hasCovariance } from '@shared/run/solution';
import type { ShownSolution } from '@shared/view/shownSolution';
import { fixRowAt, referenceAtEpochs, rowsAfterGaps } from '@shared/view/trajectoryView';
import type { Replay } from '../state/replay';
import { projectionFor, projectTrack } from './projection';
import { boxAround, type Projection, type WorldBox, type WorldLine } from './world';

/** A magnified ellipse reaches at most this far from its centre. */
const MAGNIFIED_REACH_PX = 90;
/**
 * A close view makes room for the ellipses of this many epochs either way, so that its zoom is
 * steady.
 */
const STEADYING_EPOCHS = 24;
/** However small the ellipses, a close view shows one epoch's travel, within these bounds. */
const CLOSEST_REACH_M = { min: 4, max: 20 };
/** This share of a station's positions may lie outside its view, on each side. */
const STRAY_SHARE = 0.005;
const MIN_STATION_REACH_M = 1;
const ELLIPSE_GAP_PX = 7;

/** A trajectory on the map. Its line has a point for each of its own rows. */
export interface MappedTrack {
  timeS: Float64Array;
  line: WorldLine;
}

export interface MappedSolution extends ShownSolution, MappedTrack {
  /** This is the mean distance from one of its rows to the next. */
  stepM: number;
}

export interface MappedReference extends MappedTrack {
  /** This has a point for each epoch of the run, at which the vehicle's symbol is drawn. */
  atEpochs: WorldLine;
}

/** A replay projected onto the map's plane. It is worked out once, so that a seek only paints. */
export class MapModel {
  readonly projection: Projection;
  /** The views follow this line, which has a point at every epoch. */
  readonly path: WorldLine;
  readonly reference: MappedReference | null;
  readonly box: WorldBox;
  readonly solutions: MappedSolution[];
  readonly hasEllipses: boolean;

  /** At each epoch, this is how far from the path the farthest ellipse reaches. */
  private readonly reachM: Float64Array;
  private largestSemiMajorM = 1;

  constructor(readonly replay: Replay) {
    const { timeS, path } = replay.run;
    this.projection = projectionFor(path.track);
    this.path = { ...projectTrack(this.projection, path.track), isAfterGap: rowsAfterGaps(timeS) };
    this.reference = this.mappedReference();

    const epochStepM = this.meanEpochStepM();
    this.solutions = replay.solutions.map((shown) => {
      const epochsPerRow = shown.timeS === timeS ? 1 : medianStep(shown.timeS) / medianStep(timeS);
      const line = this.lineOf(shown.timeS, shown.solution.track);
      return { ...shown, line, stepM: epochStepM * (epochsPerRow || 1) };
    });
    this.hasEllipses = replay.solutions.some(({ solution }) => hasCovariance(solution));
    this.box = replay.isStation ? this.stationBox() : boxAround(this.path);

    const closestReachM = clamp(epochStepM, CLOSEST_REACH_M.min, CLOSEST_REACH_M.max);
    this.reachM = new Float64Array(timeS.length).fill(closestReachM);
    for (const shown of this.solutions) this.makeRoomFor(shown);
  }

  /** The radius about the path that holds every ellipse at and near an epoch. */
  reachAroundM(epoch: number): number {
    const first = Math.max(0, epoch - STEADYING_EPOCHS);
    return Math.max(...this.reachM.subarray(first, epoch + STEADYING_EPOCHS + 1));
  }

  /**
   * A round factor that makes the ellipses visible at this scale. It is 1 once they are visible as
   * they are.
   */
  magnificationAt(pixelsPerMetre: number): number {
    if (this.replay.isStation) return 1;
    return Math.max(1, roundStep(MAGNIFIED_REACH_PX / (this.largestSemiMajorM * pixelsPerMetre)));
  }

  /**
   * The number of rows between the ellipses along a track. It is a power of two, so that they stay
   * put on zooming.
   */
  ellipseStrideAt({ stepM }: MappedSolution, pixelsPerMetre: number): number {
    const rows = ELLIPSE_GAP_PX / (stepM * pixelsPerMetre);
    return 2 ** Math.max(0, Math.ceil(Math.log2(rows)));
  }

  private lineOf(rowTimesS: Float64Array, track: Track): WorldLine {
    const { timeS } = this.replay.run;
    const epochOfRow =
      rowTimesS === timeS ? undefined : (row: number) => floorIndex(timeS, rowTimesS[row]);
    const line = projectTrack(this.projection, track, this.path, epochOfRow);
    return { ...line, isAfterGap: rowsAfterGaps(rowTimesS) };
  }

  private mappedReference(): MappedReference | null {
    const { run } = this.replay;
    const [reference, atEpochs] = [referenceOf(run), referenceAtEpochs(run)];
    if (!reference || !atEpochs) return null;
    const { timeS, track } = reference;
    const line = this.lineOf(timeS, track);
    return { timeS, line, atEpochs: atEpochs === track ? line : this.lineOf(run.timeS, atEpochs) };
  }

  /** Speeds are used where there are any, since the noise of positions would lengthen the path. */
  private meanEpochStepM(): number {
    const { timeS } = this.replay.run;
    let travelledM = 0;
    for (let epoch = 1; epoch < timeS.length; epoch++) {
      travelledM += this.speedMpsAt(epoch) * (timeS[epoch] - timeS[epoch - 1]);
    }
    return Math.max(1e-3, travelledM / timeS.length);
  }

  private speedMpsAt(epoch: number): number {
    const { timeS, path } = this.replay.run;
    const { velocityNorthMps, velocityEastMps } = path.track;
    const speedMps = Math.hypot(velocityNorthMps[epoch], velocityEastMps[epoch]);
    if (!Number.isNaN(speedMps)) return speedMps;
    const { x, y } = this.path;
    const chord = Math.hypot(x[epoch] - x[epoch - 1], y[epoch] - y[epoch - 1]);
    const chordM = chord / this.projection.unitsPerMetreAt(x[epoch], y[epoch]);
    return chordM / (timeS[epoch] - timeS[epoch - 1]) || 0;
  }

  private makeRoomFor(shown: ShownSolution): void {
    const { timeS } = this.replay.run;
    const { solution, errors, offsetsM } = shown;
    for (let epoch = 0; epoch < timeS.length; epoch++) {
      const row = fixRowAt(shown, epoch);
      if (row === undefined) continue;
      const semiMajorM = ellipseAt(solution, row).semiMajorM || 0;
      const offsetM = Math.hypot(offsetsM.north[row], offsetsM.east[row]) || 0;
      // The reference may be off the path, and should be in sight too.
      const errorM = Math.hypot(errors.positionM.north[row], errors.positionM.east[row]) || 0;
      // The latest fix of a slower solution is left behind as the vehicle moves on.
      const ageS = timeS[epoch] - shown.timeS[row];
      const lagM = ageS > 0 ? ageS * this.speedMpsAt(epoch) : 0;
      const reachM = Math.max(offsetM, errorM) + lagM + semiMajorM;
      this.reachM[epoch] = Math.max(this.reachM[epoch], reachM);
      this.largestSemiMajorM = Math.max(this.largestSemiMajorM, semiMajorM);
    }
  }

  /** The box holds the reference and the scatter of the run's own solutions, but for a few strays. */
  private stationBox(): WorldBox {
    const own = this.solutions.filter(({ source }) => source === this.replay.run);
    const tracks = this.reference ? [...own, this.reference] : own;
    const lines = [this.path, ...tracks.map(({ line }) => line)];
    const margin =
      MIN_STATION_REACH_M * this.projection.unitsPerMetreAt(this.path.x[0], this.path.y[0]);
    const spanOf = (axis: 'x' | 'y'): [min: number, max: number] => {
      const columns = lines.map((line) => line[axis].filter(Number.isFinite));
      const at = (share: number): number[] =>
        columns.filter(({ length }) => length > 0).map((column) => quantile(column, share));
      return [Math.min(...at(STRAY_SHARE)) - margin, Math.max(...at(1 - STRAY_SHARE)) + margin];
    };
    const [[minX, maxX], [minY, maxY]] = [spanOf('x'), spanOf('y')];
    return { minX, minY, maxX, maxY };
  }
}
