import { quantile, roundStep } from '@shared/numbers';
import { pathOf } from '@shared/run/run';
import type { ShownSolution } from '@shared/view/shownSolution';
import { ellipseAt } from '@shared/run/solution';
import type { Replay } from '../state/replay';
import { projectionFor, projectTrack } from './projection';
import { boxAround, type Projection, type WorldBox, type WorldLine } from './world';

/** A magnified ellipse reaches at most this far from its centre. */
const MAGNIFIED_REACH_PX = 90;
/** A close view makes room for this many epochs either way, so that its zoom holds steady. */
const STEADYING_EPOCHS = 24;
const CLOSEST_REACH_M = { simulated: 20, real: 4 };
/** The share of a station's places that may lie outside its view, on each side. */
const STRAY_SHARE = 0.005;
const MIN_STATION_REACH_M = 1;
const ELLIPSE_GAP_PX = 7;

export interface MappedSolution extends ShownSolution {
  line: WorldLine;
}

/** A replay as the map needs it, worked out once. */
export class MapModel {
  readonly projection: Projection;
  /** What the views follow. It has no gaps. */
  readonly path: WorldLine;
  /** With gaps where it is not known. */
  readonly truth: WorldLine | null;
  readonly box: WorldBox;
  readonly solutions: MappedSolution[];

  /** At each epoch, how far from the path the farthest ellipse reaches. */
  private readonly reachM: Float64Array;
  private readonly largestSemiMajorM: number;
  private readonly meanStepM: number;

  constructor(readonly replay: Replay) {
    const { recording, truth, observation } = replay.run;
    const { timeS } = recording;
    const path = pathOf(replay.run);
    this.projection = projectionFor(path);
    this.path = projectTrack(this.projection, path);
    this.truth = truth ? projectTrack(this.projection, truth.states, this.path) : null;
    this.solutions = replay.solutions.map((shown) => ({
      ...shown,
      line: projectTrack(this.projection, shown.solution.states, this.path),
    }));
    this.box = replay.isStation ? this.stationBox() : boxAround(this.path);

    this.reachM = new Float64Array(timeS.length).fill(
      observation ? CLOSEST_REACH_M.real : CLOSEST_REACH_M.simulated,
    );
    this.largestSemiMajorM = 1;
    for (const { solution, errors, offsetsM, line } of this.solutions) {
      for (let epoch = 0; epoch < timeS.length; epoch++) {
        if (Number.isNaN(line.x[epoch])) continue;
        const { semiMajorM } = ellipseAt(solution, epoch);
        const offsetM = Math.hypot(offsetsM.north[epoch], offsetsM.east[epoch]);
        // Around real data the truth is off the path, and wants to be in sight too.
        const errorM = Math.hypot(errors.positionM.north[epoch], errors.positionM.east[epoch]) || 0;
        this.reachM[epoch] = Math.max(this.reachM[epoch], Math.max(offsetM, errorM) + semiMajorM);
        this.largestSemiMajorM = Math.max(this.largestSemiMajorM, semiMajorM);
      }
    }

    const { velocityNorthMps, velocityEastMps } = path;
    let flownM = 0;
    for (let epoch = 1; epoch < timeS.length; epoch++) {
      const speedMps = Math.hypot(velocityNorthMps[epoch], velocityEastMps[epoch]);
      flownM += speedMps * (timeS[epoch] - timeS[epoch - 1]);
    }
    this.meanStepM = Math.max(1e-3, flownM / timeS.length);
  }

  /** The radius about the path that holds every ellipse at and near an epoch. */
  reachAroundM(epoch: number): number {
    const first = Math.max(0, epoch - STEADYING_EPOCHS);
    return Math.max(...this.reachM.subarray(first, epoch + STEADYING_EPOCHS + 1));
  }

  /** A round factor that makes the ellipses visible at this scale, and 1 once they are. */
  magnificationAt(pixelsPerMetre: number): number {
    if (this.replay.isStation) return 1;
    return Math.max(1, roundStep(MAGNIFIED_REACH_PX / (this.largestSemiMajorM * pixelsPerMetre)));
  }

  /** Epochs between the ellipses along a track. A power of two, so that they stay put on zooming. */
  ellipseStrideAt(pixelsPerMetre: number): number {
    const epochs = ELLIPSE_GAP_PX / (this.meanStepM * pixelsPerMetre);
    return 2 ** Math.max(0, Math.ceil(Math.log2(epochs)));
  }

  /** Holds the truth and the scatter of the run's own solutions, but for a few strays. */
  private stationBox(): WorldBox {
    const own = this.solutions.filter(({ source }) => source === this.replay.run);
    const lines = [this.path, ...own.map(({ line }) => line), ...(this.truth ? [this.truth] : [])];
    const margin =
      MIN_STATION_REACH_M * this.projection.unitsPerMetreAt(this.path.x[0], this.path.y[0]);
    const spanOf = (axis: keyof WorldLine): [min: number, max: number] => {
      const columns = lines.map((line) => line[axis].filter(Number.isFinite));
      const at = (share: number): number[] =>
        columns.filter(({ length }) => length > 0).map((column) => quantile(column, share));
      return [Math.min(...at(STRAY_SHARE)) - margin, Math.max(...at(1 - STRAY_SHARE)) + margin];
    };
    const [[minX, maxX], [minY, maxY]] = [spanOf('x'), spanOf('y')];
    return { minX, minY, maxX, maxY };
  }
}
