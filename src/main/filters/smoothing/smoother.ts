import type { FilterInput } from '../filterInput';
import { SequentialFilter, type FilterDesign } from '../sequentialFilter';
import { SolutionWriter, type FilterOutput } from '../solutionWriter';
import { BackwardPass } from './backwardPass';
import { ForwardLog } from './forwardLog';

const MAX_LOG_BYTES = 200e6;
/** Of an epoch in the log, besides its covariance. */
const EPOCH_OVERHEAD_BYTES = 5000;

/**
 * The estimates of a sequential filter, given all of the input. To bound the memory, a long one
 * is smoothed from its end a part at a time, with the filter run afresh for each, so `design` must
 * make new parts. A filter that diverges is given as it is: its last steps would spoil all before them.
 */
export function smooth(
  input: FilterInput,
  design: () => FilterDesign,
  maxLogBytes = MAX_LOG_BYTES,
): FilterOutput {
  const { motion, errors } = design();
  const writer = new SolutionWriter(input, errors);
  const epochBytes = 8 * (motion.size + errors.size) ** 2 + EPOCH_OVERHEAD_BYTES;
  const epochsPerLog = Math.ceil(maxLogBytes / epochBytes);

  let forward: FilterOutput | undefined;
  let backward: BackwardPass | undefined;
  let last = input.timeS.length - 1;
  do {
    const first = Math.max(0, last - epochsPerLog);
    const log = new ForwardLog(first, last);
    const estimates = new SequentialFilter(input, design(), log).solve();
    if (estimates.divergence) return estimates;
    forward ??= estimates;

    for (const { epoch, estimate, steps } of log.epochs.toReversed()) {
      backward ??= new BackwardPass(estimate.state.length, log.covariance);
      for (const step of steps.toReversed()) backward.stepBack(step);
      writer.write(epoch, estimate.add(backward.smoothed.perturbation), backward.smoothed);
    }
    last = first;
  } while (last > 0);
  return {
    ...writer.estimates,
    innovations: forward.innovations,
    diagnostics: forward.diagnostics,
  };
}
