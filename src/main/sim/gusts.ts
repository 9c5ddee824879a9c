import { vector } from '@shared/geodesy/vector';
import { clamp } from '@shared/numbers';
import type { GustSettings } from '@shared/scenario/flight';
import { decayIntegral } from '../gnss/decay';
import { RandomStream } from './random';

const AXES = ['x', 'y', 'z'] as const;

/** The push that the air gives the aircraft in each step, on level axes (Eq. 3.10 to 3.15). */
export class Gusts {
  readonly displacementM = vector();
  readonly velocityChangeMps = vector();

  private readonly betaPerS;
  private readonly forcing: RandomStream;
  private readonly betaWalk: RandomStream;

  constructor(
    private readonly settings: GustSettings,
    seed: number,
  ) {
    const betaPerS = clamp(settings.betaPerS, settings.minBetaPerS, settings.maxBetaPerS);
    this.betaPerS = vector(betaPerS, betaPerS, betaPerS);
    this.forcing = new RandomStream(seed, 'gust forcing');
    this.betaWalk = new RandomStream(seed, 'gust correlation');
  }

  draw(stepS: number): void {
    const { jerkSigmaMps3, betaWalkPerS, minBetaPerS, maxBetaPerS } = this.settings;
    for (const axis of AXES) {
      const betaPerS = this.betaPerS[axis];
      const jerkMps3 = jerkSigmaMps3 * this.forcing.normal();
      this.displacementM[axis] = jerkMps3 * stepS ** 2 * stepS * decayIntegral(3, betaPerS * stepS);
      this.velocityChangeMps[axis] = jerkMps3 * stepS ** 2 * decayIntegral(2, betaPerS * stepS);
      const walkedPerS = betaPerS + betaWalkPerS * this.betaWalk.normal();
      this.betaPerS[axis] = clamp(walkedPerS, minBetaPerS, maxBetaPerS);
    }
  }
}
