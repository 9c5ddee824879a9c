import { floorIndex } from '@shared/numbers';
import type { Columns } from '@shared/run/columns';
import { switchingOver, type Mode } from '../imm/modes';
import type { Dynamics } from '../models/modeMotion';

/** With one channel a manoeuvre shows a few slots late, so its noise starts early, and ends late. */
const LEAD_S = 5;
const LAG_S = 2.5;
/** A mode that is less likely adds no noise, which keeps a cruise clean. */
const LEAST_PROBABILITY = 0.1;

/** The probability of each mode at each epoch. It changes the columns that it is given. */
export class ModeHistory {
  private readonly columns: Float64Array[];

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

  /** From `first` to `last`, both included. */
  setRoughest(first: number, last: number): void {
    for (const column of this.columns) {
      column.fill(Number(column === this.columns.at(-1)), first, last + 1);
    }
  }

  /** The calmest mode, with the noise of each other by the most that it is likely near `epoch`. */
  dynamicsTo(epoch: number): Dynamics {
    const { modes, timeS } = this;
    const first = floorIndex(timeS, timeS[epoch] - LAG_S);
    const last = floorIndex(timeS, timeS[epoch] + LEAD_S);
    const blended: Dynamics = { ...modes[0] };
    let verticalDensity = 0;
    for (let i = 1; i < modes.length; i++) {
      const mode = modes[i];
      let weight = 0;
      for (let k = first; k <= last; k++) weight = Math.max(weight, this.columns[i][k]);
      if (weight < LEAST_PROBABILITY) continue;
      blended.jerkDensityM2ps5 += weight * mode.jerkDensityM2ps5;
      blended.accelerationDensityM2ps3 += weight * mode.accelerationDensityM2ps3;
      blended.betaPerS = Math.min(blended.betaPerS, mode.betaPerS);
      verticalDensity += weight * mode.jerkDensityM2ps5 * mode.verticalShare;
    }
    if (verticalDensity > 0) blended.verticalShare = verticalDensity / blended.jerkDensityM2ps5;
    return blended;
  }
}
