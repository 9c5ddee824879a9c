import type { LevelFrame } from '@shared/geodesy/levelFrame';
import { addScaled, setVector, vector, type Vector3 } from '@shared/geodesy/vector';
import { clamp, wrapAngle } from '@shared/numbers';
import type { AircraftSettings, GustSettings } from '@shared/scenario/flight';
import { decayIntegral } from '../gnss/decay';
import { RandomStream } from './random';

/**
 * A command holds through a step. Its heading is measured from the x axis of the aircraft's frame.
 */
export interface Command {
  speedMps: number;
  headingRad: number;
  heightM: number;
}

/** x and y are the distances flown since the start of the step. */
interface Motion {
  xM: number;
  yM: number;
  heightM: number;
  speedMps: number;
  headingRad: number;
  climbRateMps: number;
}

/** The longest Runge-Kutta step, in units of the fastest time constant. */
const LONGEST_STEP = 0.5;

/**
 * A point mass whose autopilot has first-order loops for speed V and heading ψ, and a second-order one
 * for height h (Kruczynski 3.3.2). Each demand is limited, and c marks what is commanded.
 *
 *   dV/dt = k_V (V_c − V)    dψ/dt = k_ψ (ψ_c − ψ)    d²h/dt² = [k_h (h_c − h) − dh/dt] / τ
 */
export class Aircraft {
  readonly velocityLevelMps = vector();
  /** The rate of turn off a great circle, clockwise, at the end of the last step. Gusts add none. */
  turnRateRadps = 0;
  /**
   * The study steers by true north, from which the frame's axes turn by this much for each metre
   * flown.
   */
  private readonly convergencePerM = vector();

  constructor(
    private readonly settings: AircraftSettings,
    readonly frame: LevelFrame,
    speedMps: number,
    public headingRad: number,
  ) {
    this.setVelocity(speedMps, 0);
  }

  fly(command: Command, stepS: number): void {
    const { speedGainPerS, turnGainPerS, climbGainPerS, climbTimeConstantS } = this.settings;
    const fastestPerS = Math.max(
      speedGainPerS,
      turnGainPerS,
      climbGainPerS,
      1 / climbTimeConstantS,
    );
    const substeps = Math.ceil((stepS * fastestPerS) / LONGEST_STEP);
    this.frame.convergencePerM(this.convergencePerM);
    const { x, y, z } = this.velocityLevelMps;
    let motion: Motion = {
      xM: 0,
      yM: 0,
      heightM: this.frame.heightM,
      speedMps: Math.sqrt(x * x + y * y),
      headingRad: this.headingRad,
      climbRateMps: -z,
    };
    for (let i = 0; i < substeps; i++) motion = this.rungeKutta(motion, command, stepS / substeps);

    this.frame.move(motion.xM, motion.yM, this.frame.heightM - motion.heightM);
    this.headingRad = motion.headingRad;
    this.turnRateRadps = this.rates(motion, command).headingRad;
    this.setVelocity(motion.speedMps, motion.climbRateMps);
  }

  push(displacementM: Vector3, velocityChangeMps: Vector3): void {
    this.frame.move(displacementM.x, displacementM.y, displacementM.z);
    const { x, y } = addScaled(this.velocityLevelMps, this.velocityLevelMps, velocityChangeMps, 1);
    this.headingRad += wrapAngle(Math.atan2(y, x) - this.headingRad);
  }

  private setVelocity(speedMps: number, climbRateMps: number): void {
    const xMps = speedMps * Math.cos(this.headingRad);
    const yMps = speedMps * Math.sin(this.headingRad);
    setVector(this.velocityLevelMps, xMps, yMps, -climbRateMps);
  }

  private rungeKutta(start: Motion, command: Command, stepS: number): Motion {
    const k1 = this.rates(start, command);
    const k2 = this.rates(advance(start, k1, stepS / 2), command);
    const k3 = this.rates(advance(start, k2, stepS / 2), command);
    const k4 = this.rates(advance(start, k3, stepS), command);
    const weightedSum = advance(advance(advance(k1, k2, 2), k3, 2), k4, 1);
    return advance(start, weightedSum, stepS / 6);
  }

  /** The rate of change of each field. */
  private rates(motion: Motion, command: Command): Motion {
    const { settings, convergencePerM } = this;
    const xMps = motion.speedMps * Math.cos(motion.headingRad);
    const yMps = motion.speedMps * Math.sin(motion.headingRad);
    const convergenceRad = convergencePerM.x * motion.xM + convergencePerM.y * motion.yM;
    const convergenceRadps = convergencePerM.x * xMps + convergencePerM.y * yMps;

    const speedErrorMps = command.speedMps - motion.speedMps;
    const headingErrorRad = wrapAngle(command.headingRad - motion.headingRad - convergenceRad);
    const heightErrorM = command.heightM - motion.heightM;
    const maxTurnRateRadps = settings.maxLateralAccelerationMps2 / Math.abs(motion.speedMps);
    const wantedClimbMps = limit(settings.climbGainPerS * heightErrorM, settings.maxClimbRateMps);
    return {
      xM: xMps,
      yM: yMps,
      heightM: motion.climbRateMps,
      speedMps: limit(settings.speedGainPerS * speedErrorMps, settings.maxAccelerationMps2),
      headingRad:
        limit(settings.turnGainPerS * headingErrorRad, maxTurnRateRadps) - convergenceRadps,
      climbRateMps: (wantedClimbMps - motion.climbRateMps) / settings.climbTimeConstantS,
    };
  }
}

function limit(value: number, magnitude: number): number {
  return clamp(value, -magnitude, magnitude);
}

function advance(motion: Motion, rates: Motion, stepS: number): Motion {
  return {
    xM: motion.xM + stepS * rates.xM,
    yM: motion.yM + stepS * rates.yM,
    heightM: motion.heightM + stepS * rates.heightM,
    speedMps: motion.speedMps + stepS * rates.speedMps,
    headingRad: motion.headingRad + stepS * rates.headingRad,
    climbRateMps: motion.climbRateMps + stepS * rates.climbRateMps,
  };
}

const AXES = ['x', 'y', 'z'] as const;

/**
 * The displacement and change of velocity that the air gives the aircraft in each step, on level axes
 * (Eq. 3.10 to 3.15). They come from an acceleration with da/dt = −β a + w, where the jerk w is drawn
 * anew for each step, and β is a bounded random walk.
 */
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
