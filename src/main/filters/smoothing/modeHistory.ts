import { floorIndex } from '@shared/numbers';
import type { Columns } from '@shared/columns';
import { switchingOver, type Mode } from '../imm/modes';
import type { Dynamics } from '../models/modeMotion';

/** With one channel a manoeuvre shows a few slots late, so its noise starts early, and ends late. */
const LEAD_S = 5;
const LAG_S = 2.5;
/** A mode that is less likely adds no noise, which keeps a cruise clean. */
const MIN_PROBABILITY = 0.1;

/** The probability of each mode at each epoch. It changes the columns that it is given. */
export class ModeHistory {
  private readonly columns: Float64Array[];
  /** By the epoch that ends the step. */
  private readonly addedNoise = new Map<number, Dynamics[]>();

  constructor(
    private readonly modes: readonly Mode[],
    probabilities: Columns<string>,
    private readonly timeS: Float64Array,
  ) {
    this.columns = modes.map(({ name }) => probabilities[name]);
  }

  /** From a filter's probabilities to those given the whole flight (Kim 1994). */
  smooth(): void {
    const { columns, timeS } = this;
    for (let epoch = timeS.length - 2; epoch >= 0; epoch--) {
      const switching = switchingOver(this.modes, timeS[epoch + 1] - timeS[epoch]);
      const filtered = columns.map((column) => column[epoch]);
      const surprises = columns.map((column, to) => {
        const predicted = filtered.reduce((sum, each, from) => sum + each * switching[from][to], 0);
        return column[epoch + 1] / predicted;
      });
      columns.forEach((column, from) => {
        column[epoch] *= surprises.reduce((sum, each, to) => sum + each * switching[from][to], 0);
      });
    }
  }

  /** Adds noise that no mode has to the steps from the epoch `first` to the epoch `last`. */
  addNoise(first: number, last: number, noise: Dynamics): void {
    for (let epoch = first + 1; epoch <= last; epoch++) {
      this.addedNoise.set(epoch, [...(this.addedNoise.get(epoch) ?? []), noise]);
    }
  }

  /** The calmest mode, with the noise of each other by the most that it is likely near `epoch`. */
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
