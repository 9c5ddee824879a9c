import type { Columns } from '@shared/columns';
import { floorIndex } from '@shared/numbers';
import { transitionProbabilities, type Mode } from '../imm/modes';
import type { Dynamics } from '../models/modeMotion';

/**
 * With one channel a manoeuvre shows a few slots late, so its noise is made to start early and end
 * late.
 */
const LEAD_S = 5;
const LAG_S = 2.5;
/** A mode that is less probable than this adds no noise, so that a cruise keeps its small Q. */
const MIN_PROBABILITY = 0.1;

/**
 * Gives the smoother's second pass its process noise, from the probability of each mode at each
 * epoch.
 */
export class ModeHistory {
  private readonly columns: Float64Array[];
  /** It is keyed by the epoch that ends the step. */
  private readonly addedNoise = new Map<number, Dynamics[]>();

  constructor(
    private readonly modes: readonly Mode[],
    probabilities: Columns<string>,
    private readonly timeS: Float64Array,
  ) {
    this.columns = modes.map(({ channelId }) => probabilities[channelId]);
  }

  /**
   * Replaces the filtered probabilities μ, in the columns that were given, by the smoothed ones μˢ.
   * This is Kim's (1994) backward recursion, in which pᵢⱼ is the probability of going from mode i
   * to mode j:
   *
   *     μˢᵢ(k) = μᵢ(k) Σⱼ pᵢⱼ μˢⱼ(k + 1)/cⱼ,   where cⱼ = Σᵢ pᵢⱼ μᵢ(k)
   */
  smooth(): void {
    const { columns, timeS } = this;
    for (let epoch = timeS.length - 2; epoch >= 0; epoch--) {
      const transition = transitionProbabilities(this.modes, timeS[epoch + 1] - timeS[epoch]);
      const filtered = columns.map((column) => column[epoch]);
      const ratios = columns.map((column, to) => {
        const predicted = filtered.reduce(
          (sum, each, from) => sum + each * transition[from][to],
          0,
        );
        return column[epoch + 1] / predicted;
      });
      columns.forEach((column, from) => {
        column[epoch] *= ratios.reduce((sum, each, to) => sum + each * transition[from][to], 0);
      });
    }
  }

  /** Adds noise that no mode has to the steps from the epoch `first` to the epoch `last`. */
  addNoise(first: number, last: number, noise: Dynamics): void {
    for (let epoch = first + 1; epoch <= last; epoch++) {
      this.addedNoise.set(epoch, [...(this.addedNoise.get(epoch) ?? []), noise]);
    }
  }

  /**
   * The noise of the first mode, plus that of each other mode weighted by its highest probability
   * near `epoch`.
   */
  dynamicsTo(epoch: number): Dynamics {
    const { modes, timeS } = this;
    const first = floorIndex(timeS, timeS[epoch] - LAG_S);
    const last = floorIndex(timeS, timeS[epoch] + LEAD_S);
    const [{ betaPerS, level, vertical }] = modes;
    const blended: Dynamics = { betaPerS, level: { ...level }, vertical: { ...vertical } };
    for (let i = 1; i < modes.length; i++) {
      let weight = 0;
      for (let k = first; k <= last; k++) weight = Math.max(weight, this.columns[i][k]);
      if (weight < MIN_PROBABILITY) continue;
      addDynamics(blended, modes[i], weight);
    }
    for (const noise of this.addedNoise.get(epoch) ?? []) addDynamics(blended, noise, 1);
    return blended;
  }
}

function addDynamics(sum: Dynamics, term: Dynamics, weight: number): void {
  sum.betaPerS = Math.min(sum.betaPerS, term.betaPerS);
  for (const axis of ['level', 'vertical'] as const) {
    sum[axis].jerkM2ps5 += weight * term[axis].jerkM2ps5;
    sum[axis].accelerationM2ps3 += weight * term[axis].accelerationM2ps3;
  }
}
