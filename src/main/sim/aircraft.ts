import type { LevelFrame } from '@shared/geodesy/levelFrame';
import { addScaled, setVector, vector, type Vector3 } from '@shared/geodesy/vector';
import { clamp, wrapAngle } from '@shared/numbers';
import type { AircraftSettings } from '@shared/scenario/flight';

/** Held through a step. The heading is measured from the x axis of the aircraft's frame. */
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

/** A point mass with first-order speed and heading loops and a second-order height loop (3.3.2). */
export class Aircraft {
  readonly velocityLevelMps = vector();
  /** Off a great circle, clockwise, at the end of the last step. Gusts push without turning. */
  turnRateRadps = 0;
  /** The study steers by north, from which the frame's axes turn at this rate. */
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
