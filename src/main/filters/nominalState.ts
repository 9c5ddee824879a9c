import type { Earth } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { POSITION } from './parts';

/** A full state: a place, and the rest on that place's axes. */
export class NominalState {
  readonly frame: LevelFrame;
  readonly state: Float64Array;

  /**
   * The study keeps its axes pointing north and leaves their turning out of Φ, which makes σ up to
   * 14 % smaller in poor geometry. Free axes need no such terms, and coast along a great circle.
   */
  constructor(
    earth: Earth,
    size: number,
    readonly holdsNorth = false,
  ) {
    this.frame = new LevelFrame(earth);
    this.state = new Float64Array(size);
  }

  copy(other: NominalState): this {
    this.frame.copy(other.frame);
    this.state.set(other.state);
    return this;
  }

  add(change: ArrayLike<number>): this {
    const { state } = this;
    for (let i = 0; i < state.length; i++) state[i] += change[i];
    return this.settle();
  }

  /** Moves the frame by the position states. */
  settle(): this {
    const { frame, state } = this;
    const xM = state[POSITION];
    const yM = state[POSITION + 1];
    const downM = state[POSITION + 2];
    if (this.holdsNorth) frame.moveHoldingNorth(xM, yM, downM);
    else frame.move(xM, yM, downM);
    state[POSITION] = state[POSITION + 1] = state[POSITION + 2] = 0;
    return this;
  }
}
