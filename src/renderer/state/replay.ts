import { pathOf, type Run } from '@shared/run/run';
import { ownSolutions, showSolution, type ShownSolution } from '@shared/view/shownSolution';
import type { OpenRun } from '@shared/run/summary';
import { Playhead } from './playhead';
import { openingEpoch } from './openingEpoch';

/** A solution of another run, laid over this one. */
export interface Overlay {
  open: OpenRun;
  index: number;
}

export interface ReplayParts {
  open: OpenRun;
  playhead: Playhead;
  overlays: readonly Overlay[];
  /** Keys of solutions. */
  hidden: readonly string[];
}

/** An open run, the solutions on show, and the playhead. A change makes a new one. */
export class Replay {
  readonly id: number;
  readonly run: Run;
  readonly playhead: Playhead;
  /** The run's own, then the overlays; hidden ones too. */
  readonly allSolutions: ShownSolution[];
  readonly solutions: ShownSolution[];
  /** Those on show that are not overlays, and so share the run's measurements and truth. */
  readonly ownSolutions: ShownSolution[];

  constructor(readonly parts: ReplayParts) {
    const { open, overlays, hidden } = parts;
    this.id = open.summary.id;
    this.run = open.run;
    this.playhead = parts.playhead;
    const own = ownSolutions(open);
    const guests = overlays.map((each, i) =>
      showSolution(open, each.open, each.index, own.length + i),
    );
    this.allSolutions = [...own, ...guests];
    this.solutions = this.allSolutions.filter(({ key }) => !hidden.includes(key));
    this.ownSolutions = own.filter(({ key }) => !hidden.includes(key));
  }

  /** Takes up the time and the speed of the replay before, so that runs can be seen at one moment. */
  static of(open: OpenRun, before: Replay | null): Replay {
    const playhead = new Playhead(open.run.recording.timeS);
    if (before) playhead.setSpeed(before.playhead.speed);
    // A moment of real data has its like only in a run of the same data.
    if (before && before.run.observation?.startUtc === open.run.observation?.startUtc) {
      playhead.seek(before.playhead.timeS[before.playhead.epoch]);
    } else {
      playhead.seekEpoch(openingEpoch(open));
    }
    return new Replay({ open, playhead, overlays: [], hidden: [] });
  }

  /** An aircraft that starts at rest points the way that it is about to go. */
  headingRadAt(epoch: number): number {
    // A station's velocity is noise.
    if (this.isStation) return 0;
    const { velocityNorthMps, velocityEastMps } = pathOf(this.run);
    const moving = Math.min(Math.max(epoch, 1), this.playhead.lastEpoch);
    return Math.atan2(velocityEastMps[moving], velocityNorthMps[moving]);
  }

  get isStation(): boolean {
    return this.run.observation?.isStation ?? false;
  }

  get hearsAllInView(): boolean {
    return this.run.scenario?.receiver.channels !== 'one';
  }

  /** Whose slot the epoch is, with one channel: a satellite's index, or NO_SATELLITE for the altimeter. */
  slotAt(epoch: number): { satellite: number; isLost: boolean } | null {
    if (this.hearsAllInView) return null;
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
