import type { Gate } from './imm/gate';
import type { Manoeuvres } from './imm/manoeuvres';
import type { Estimates } from './solutionWriter';

export interface ImmPass {
  estimates: Estimates;
  gate: Gate;
  manoeuvres: Manoeuvres;
}

/** What the filters of one recording can reuse: passes of `imm`, by their design, for the smoother. */
export type FilterCache = Map<string, ImmPass>;
