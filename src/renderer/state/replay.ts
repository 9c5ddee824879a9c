import { LevelFrame } from '@shared/geodesy/levelFrame';
import { estimationErrors, type EstimationErrors } from '@shared/run/estimationErrors';
import type { Run } from '@shared/run/run';
import type { Solution } from '@shared/run/solution';
import type { RunSummary, SolutionSummary } from '@shared/run/summary';
import { placeOnTrack } from '@shared/run/track';
import { satellitesInView, type SatelliteInView } from '@shared/sky/sky';
import { Playhead } from '../playback/playhead';
import { solutionColor, type ColorName } from '../ui/palette';

export interface ShownSolution {
  solution: Solution;
  summary: SolutionSummary;
  errors: EstimationErrors;
  color: ColorName;
}

/** An open run: its columns, what the panels derive from them, and its playhead. */
export class Replay {
  readonly id: number;
  readonly playhead: Playhead;
  readonly solutions: ShownSolution[];

  constructor(
    readonly summary: RunSummary,
    readonly run: Run,
  ) {
    this.id = summary.id;
    this.playhead = new Playhead(run.recording.timeS);
    this.solutions = run.solutions.map((solution, index) => ({
      solution,
      summary: summary.solutions[index],
      errors: estimationErrors(run.recording.earth, run.truth.states, solution.states),
      color: solutionColor(index),
    }));
  }

  /** The true place, with axes north, east and down. */
  aircraftAt(epoch: number): LevelFrame {
    return placeOnTrack(new LevelFrame(this.run.recording.earth), this.run.truth.states, epoch);
  }

  /** An aircraft that starts at rest points the way that it is about to go. */
  headingRadAt(epoch: number): number {
    const { velocityNorthMps, velocityEastMps } = this.run.truth.states;
    const moving = Math.min(Math.max(epoch, 1), this.playhead.lastEpoch);
    return Math.atan2(velocityEastMps[moving], velocityNorthMps[moving]);
  }

  inViewAt(epoch: number): SatelliteInView[] {
    return satellitesInView(this.run.sky, this.aircraftAt(epoch), this.run.recording.timeS[epoch]);
  }

  /** Whose slot the epoch is: a satellite's index, or NO_SATELLITE for the altimeter. */
  slotAt(epoch: number): { satellite: number; isLost: boolean } {
    const { firstOfEpoch, satellite, value } = this.run.recording.measurements;
    const first = firstOfEpoch[epoch];
    return { satellite: satellite[first], isLost: Number.isNaN(value[first]) };
  }
}

export interface ReplayProps {
  replay: Replay;
}

export interface EpochProps extends ReplayProps {
  epoch: number;
}
