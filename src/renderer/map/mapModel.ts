import { roundStep } from '@shared/numbers';
import type { ShownSolution } from '@shared/run/shownSolution';
import { ellipseAt } from '@shared/run/solution';
import type { Replay } from '../state/replay';
import { projectionFor, projectTrack } from './projection';
import { boxAround, type Projection, type WorldBox, type WorldLine } from './world';

/** A magnified ellipse reaches at most this far from its centre. */
const MAGNIFIED_REACH_PX = 90;
/** A close view makes room for this many epochs either way, so that its zoom holds steady. */
const STEADYING_EPOCHS = 24;
const CLOSEST_REACH_M = 20;
const ELLIPSE_GAP_PX = 7;

export interface MappedSolution extends ShownSolution {
  line: WorldLine;
}

/** A replay as the map needs it, worked out once. */
export class MapModel {
  readonly projection: Projection;
  readonly truth: WorldLine;
  readonly box: WorldBox;
  readonly solutions: MappedSolution[];

  /** At each epoch, how far from the aircraft the farthest ellipse reaches. */
  private readonly reachM: Float64Array;
  private readonly largestSemiMajorM: number;
  private readonly meanStepM: number;

  constructor(readonly replay: Replay) {
    const { recording, truth } = replay.run;
    const { timeS } = recording;
    this.projection = projectionFor(truth.states);
    this.truth = projectTrack(this.projection, truth.states);
    this.box = boxAround(this.truth);
    this.solutions = replay.solutions.map((shown) => ({
      ...shown,
      line: projectTrack(this.projection, shown.solution.states, this.truth),
    }));

    this.reachM = new Float64Array(timeS.length).fill(CLOSEST_REACH_M);
    this.largestSemiMajorM = 1;
    for (const { solution, errors, line } of this.solutions) {
      for (let epoch = 0; epoch < timeS.length; epoch++) {
        if (Number.isNaN(line.x[epoch])) continue;
        const { semiMajorM } = ellipseAt(solution, epoch);
        const errorM = Math.hypot(errors.positionM.north[epoch], errors.positionM.east[epoch]);
        this.reachM[epoch] = Math.max(this.reachM[epoch], errorM + semiMajorM);
        this.largestSemiMajorM = Math.max(this.largestSemiMajorM, semiMajorM);
      }
    }

    const { velocityNorthMps, velocityEastMps } = truth.states;
    let flownM = 0;
    for (let epoch = 1; epoch < timeS.length; epoch++) {
      const speedMps = Math.hypot(velocityNorthMps[epoch], velocityEastMps[epoch]);
      flownM += speedMps * (timeS[epoch] - timeS[epoch - 1]);
    }
    this.meanStepM = Math.max(1e-3, flownM / timeS.length);
  }

  /** The radius about the aircraft that holds every ellipse at and near an epoch. */
  reachAroundM(epoch: number): number {
    const first = Math.max(0, epoch - STEADYING_EPOCHS);
    return Math.max(...this.reachM.subarray(first, epoch + STEADYING_EPOCHS + 1));
  }

  /** A round factor that makes the ellipses visible at this scale, and 1 once they are. */
  magnificationAt(pixelsPerMetre: number): number {
    return Math.max(1, roundStep(MAGNIFIED_REACH_PX / (this.largestSemiMajorM * pixelsPerMetre)));
  }

  /** Epochs between the ellipses along a track. A power of two, so that they stay put on zooming. */
  ellipseStrideAt(pixelsPerMetre: number): number {
    const epochs = ELLIPSE_GAP_PX / (this.meanStepM * pixelsPerMetre);
    return 2 ** Math.max(0, Math.ceil(Math.log2(epochs)));
  }
}
