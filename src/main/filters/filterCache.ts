import type { Gate } from './imm/gate';
import type { Manoeuvres } from './imm/manoeuvres';
import type { FilterOutput } from './solutionWriter';

export interface ImmPass {
  estimates: FilterOutput;
  gate: Gate;
  manoeuvres: Manoeuvres;
}

/** What the filters of one input can reuse: passes of `imm`, by their design, for the smoother. */
export type FilterCache = Map<string, ImmPass>;
