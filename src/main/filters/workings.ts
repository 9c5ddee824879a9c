import type { Gate } from './imm/gate';
import type { Estimates } from './solutionWriter';

export interface ImmPass {
  estimates: Estimates;
  gate: Gate;
}

/** What the filters of one recording can reuse: passes of `imm`, by their design, for the smoother. */
export type Workings = Map<string, ImmPass>;
