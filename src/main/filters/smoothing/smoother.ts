import type { Recording } from '@shared/run/recording';
import { AXES, POSITION, VELOCITY } from '../parts';
import { SequentialFilter, type FilterDesign } from '../sequentialFilter';
import { SolutionWriter, type Estimates } from '../solutionWriter';
import { Hindsight } from './hindsight';
import { Tape } from './tape';

/** Epochs and measurements on one tape, each of which takes one to four kilobytes. */
const TAPE_LENGTH = 200_000;

/**
 * The estimates of an extended filter, given all of the recording. A long one is smoothed from its
 * end a tape at a time, with the filter run afresh for each, so `design` must make new parts.
 * A filter that diverges is given as it is: its last steps would spoil all before them.
 */
export function smooth(
  recording: Recording,
  design: () => FilterDesign,
  tapeLength = TAPE_LENGTH,
): Estimates {
  const { timeS, measurements } = recording;
  const { errors } = design();
  const reportedStates = [
    ...[POSITION, VELOCITY].flatMap((first) => AXES.map((axis) => first + axis)),
    errors.altimeterIndex,
    errors.clockBiasIndex,
    errors.clockDriftIndex,
  ];
  const writer = new SolutionWriter(recording, errors);
  const tapes = Math.ceil((timeS.length + measurements.value.length) / tapeLength);
  const epochsPerTape = Math.ceil(timeS.length / tapes);

  let forward: Estimates | undefined;
  let hindsight: Hindsight | undefined;
  for (let last = timeS.length - 1; last >= 0; last -= epochsPerTape) {
    const tape = new Tape(reportedStates, Math.max(0, last + 1 - epochsPerTape), last);
    const estimates = new SequentialFilter(recording, design(), tape).solve();
    if (estimates.divergence) return estimates;
    forward ??= estimates;
    for (const taped of tape.epochs.toReversed()) {
      hindsight ??= new Hindsight(taped.estimate.state.length, reportedStates);
      writer.write(taped.epoch, ...hindsight.smooth(taped));
      hindsight.stepBack(taped);
    }
  }
  const { residuals, adaptation } = forward ?? writer.estimates;
  return { ...writer.estimates, residuals, adaptation };
}
