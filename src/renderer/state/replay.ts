import { floorIndex, nearestIndex } from '@shared/numbers';
import { lengthAt } from '@shared/run/estimationErrors';
import { satelliteOfRow } from '@shared/run/receiver';
import { roverOf, type Run } from '@shared/run/run';
import type { OpenRun, RunSummary } from '@shared/run/summary';
import { isSameData } from '@shared/sameData';
import {
  overlayShiftS,
  ownSolutions,
  showSolution,
  solutionKey,
  type ShownSolution,
} from '@shared/view/shownSolution';
import { Playhead } from './playhead';

/** A solution of another run, which is shown together with those of the open run. */
export interface Overlay {
  open: OpenRun;
  index: number;
}

export interface ReplayParts {
  open: OpenRun;
  playhead: Playhead;
  overlays: readonly Overlay[];
  /** These are the keys of the solutions that the user has hidden. */
  hidden: readonly string[];
}

/** What a sequential receiver measured at one epoch. */
export interface Slot {
  /** This is the satellite's id, or null in the altimeter's slot. */
  satellite: string | null;
  isLost: boolean;
}

/** It maps each excluded satellite or sensor to the labels of the solutions that exclude it. */
export type ExcludedSources = ReadonlyMap<string, string[]>;

/** A replay is an open run, the solutions on show, and the playhead. It is immutable. */
export class Replay {
  readonly id: number;
  readonly run: Run;
  readonly playhead: Playhead;
  /** The run's own solutions come first, and then the overlays. Hidden ones are included. */
  readonly allSolutions: ShownSolution[];
  readonly solutions: ShownSolution[];
  /** These are on show and are not overlays, so they share the run's observations and reference. */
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

  /**
   * Keeps the speed and the moment of the replay before, so that two runs can be seen at one
   * moment.
   */
  static of(open: OpenRun, before: Replay | null): Replay {
    const playhead = new Playhead(open.run.timeS);
    const replay = new Replay({ open, playhead, overlays: [], hidden: [] });
    if (before) playhead.setSpeed(before.playhead.speed);
    const timeS = before ? sameMomentS(open.run, before) : undefined;
    if (timeS === undefined) playhead.seekEpoch(openingEpoch(replay));
    else playhead.seek(timeS);
    return replay;
  }

  /**
   * Takes in a newer copy of the open run or of an overlaid one. A solution that was renamed stays
   * overlaid or hidden as it was, and one that was removed is dropped.
   */
  withNewer(newer: OpenRun): Replay {
    const { open, overlays, hidden } = this.parts;
    const { id, solutions } = newer.summary;
    const isOlder = (copy: OpenRun): boolean => copy.summary.id === id;
    const newKeys = new Map<string, string | undefined>();
    for (const { summary } of this.openRuns.filter(isOlder)) {
      summary.solutions.forEach(({ filter }, index) => {
        const newIndex = successorOf(summary, index, newer.summary);
        const newKey = newIndex < 0 ? undefined : solutionKey(id, solutions[newIndex].filter);
        newKeys.set(solutionKey(id, filter), newKey);
      });
    }
    return new Replay({
      ...this.parts,
      open: isOlder(open) ? newer : open,
      overlays: overlays.flatMap((overlay) => {
        if (!isOlder(overlay.open)) return overlay;
        const index = successorOf(overlay.open.summary, overlay.index, newer.summary);
        return index < 0 ? [] : { open: newer, index };
      }),
      hidden: hidden.flatMap((key) => (newKeys.has(key) ? (newKeys.get(key) ?? []) : key)),
    });
  }

  /** It is the yaw if the path has an attitude, and otherwise the course over the ground. */
  headingRadAt(epoch: number): number {
    // A station's velocity is noise.
    if (this.isStation) return 0;
    const { attitude, track } = this.run.path;
    const yawRad = attitude?.yawRad[epoch] ?? NaN;
    if (!Number.isNaN(yawRad)) return yawRad;
    // A vehicle that starts at rest points the way that it is about to go.
    const moving = Math.min(Math.max(epoch, 1), this.playhead.lastEpoch);
    return Math.atan2(track.velocityEastMps[moving], track.velocityNorthMps[moving]) || 0;
  }

  /** The open run is first, and the runs of the overlays follow. */
  get openRuns(): OpenRun[] {
    return [...new Set([this.parts.open, ...this.parts.overlays.map(({ open }) => open)])];
  }

  get isStation(): boolean {
    return this.run.isStation;
  }

  /** It is null unless the run has a sequential receiver. */
  slotAt(epoch: number): Slot | null {
    const rover = roverOf(this.run);
    if (!rover?.isSequential) return null;
    const { firstOfEpoch, pseudorangeM } = rover.observations;
    const row = firstOfEpoch[epoch];
    if (row === firstOfEpoch[epoch + 1]) {
      return { satellite: null, isLost: Number.isNaN(rover.altitudeM?.[epoch] ?? NaN) };
    }
    return { satellite: satelliteOfRow(rover, row), isLost: Number.isNaN(pseudorangeM[row]) };
  }

  /** Lists the sources that the fault detection of a solution on show has excluded at an epoch. */
  excludedAt(epoch: number): ExcludedSources {
    const timeS = this.run.timeS[epoch];
    const labelsBySource = new Map<string, string[]>();
    for (const { label, summary } of this.ownSolutions) {
      for (const { source, startS, endS } of summary.rejections?.suspects ?? []) {
        if (timeS < startS || timeS > endS) continue;
        labelsBySource.set(source, [...(labelsBySource.get(source) ?? []), label]);
      }
    }
    return labelsBySource;
  }
}

/**
 * Finds the index that a solution has in a newer summary of its run, or −1 if it was removed. A new
 * name that was read from the same file in the same way is taken to be a renaming.
 */
export function successorOf(older: RunSummary, index: number, newer: RunSummary): number {
  const { filter: name, imported } = older.solutions[index];
  const sameName = newer.solutions.findIndex(({ filter }) => filter === name);
  if (sameName >= 0 || !imported) return sameName;
  const olderNames = older.solutions.map(({ filter }) => filter);
  return newer.solutions.findIndex(
    (each) => !olderNames.includes(each.filter) && isSameData(each.imported, imported),
  );
}

/**
 * Puts the moment of another replay on a run's time axis, by the rule that overlays follow: by UTC if
 * the two overlap, and otherwise by elapsed time. There is none if the run has ended by that time.
 */
function sameMomentS(run: Run, { playhead, run: other }: Replay): number | undefined {
  const elapsedS = playhead.timeS[playhead.epoch];
  const shiftS = overlayShiftS(run, other);
  if (shiftS !== undefined) return elapsedS + shiftS;
  return elapsedS <= run.timeS[run.timeS.length - 1] ? elapsedS : undefined;
}

/** A run opens at the largest error of any solution under poor geometry, or else at its start. */
function openingEpoch({ run, parts, solutions }: Replay): number {
  let worst = { timeS: run.timeS[0], errorM: 0 };
  for (const { timeS, errors } of solutions) {
    for (const { startS, endS } of parts.open.summary.poorGeometry) {
      for (let row = floorIndex(timeS, startS); timeS[row] < endS; row++) {
        const errorM = lengthAt(errors.positionM, row);
        if (timeS[row] >= startS && errorM > worst.errorM) worst = { timeS: timeS[row], errorM };
      }
    }
  }
  return nearestIndex(run.timeS, worst.timeS);
}

export interface ReplayProps {
  replay: Replay;
}

export interface EpochProps extends ReplayProps {
  epoch: number;
}
