import type { Earth } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { POSITION } from './parts';

/** A full state: a place, and the rest on that place's axes. */
export class PathPoint {
  readonly frame: LevelFrame;
  readonly state: Float64Array;

  constructor(earth: Earth, size: number) {
    this.frame = new LevelFrame(earth);
    this.state = new Float64Array(size);
  }

  copy(other: PathPoint): this {
    this.frame.copy(other.frame);
    this.state.set(other.state);
    return this;
  }

  add(change: ArrayLike<number>): this {
    const { state } = this;
    for (let i = 0; i < state.length; i++) state[i] += change[i];
    return this.settle();
  }

  /**
   * Moves the frame by the position states. The study keeps its axes pointing north and leaves
   * their turning out of Φ, which makes σ up to 14 % smaller in poor geometry.
   */
  settle(): this {
    const { state } = this;
    this.frame.moveHoldingNorth(state[POSITION], state[POSITION + 1], state[POSITION + 2]);
    state[POSITION] = state[POSITION + 1] = state[POSITION + 2] = 0;
    return this;
  }
}
