import { vector } from '@shared/geodesy/vector';
import type { DataSheet } from '@shared/run/receiver';
import { MeasurementKind } from '../filterInput';
import { NoiseSource, type LinearizedMeasurement } from '../kalman/core';
import { SparseMatrix } from '../kalman/sparse';
import { ACCELERATION, VELOCITY } from './state';
import type { NominalState, Prediction, StateBlock, StateSetter } from './state';

/** Below this speed, the direction of the velocity is too uncertain to linearise about. */
const MIN_SPEED_MPS = 30;
/** Even a perfect gyro gives the rate at an instant, whereas the state has the mean over a step. */
const MIN_NOISE_RADPS = 1e-4;

/**
 * A rate gyro, which measures how fast the level velocity turns away from a great circle:
 *
 *     z = (vₓ a_y − v_y aₓ)/(vₓ² + v_y²) + b + noise        ḃ = w
 *
 * Its one state is the bias b, a random walk. It needs a motion model with acceleration states.
 */
export class Gyro implements StateBlock {
  readonly size = 1;
  readonly noises: readonly [NoiseSource];
  private readonly convergencePerM = vector();

  constructor(
    private readonly sheet: NonNullable<DataSheet['gyro']>,
    private readonly biasIndex: number,
  ) {
    this.noises = [new NoiseSource(sheet.biasDensityRad2ps3, new SparseMatrix(1))];
  }

  initialize(setState: StateSetter): void {
    setState(this.biasIndex, 0, this.sheet.biasSigmaRadps);
  }

  predict({ stepS, transition }: Prediction): void {
    const { biasIndex } = this;
    const [{ unitNoise }] = this.noises;
    transition.put(biasIndex, biasIndex, 1);
    unitNoise.clear();
    unitNoise.put(biasIndex, biasIndex, stepS);
  }

  /** Gives null if the aircraft is too slow. */
  linearize(
    out: LinearizedMeasurement,
    nominal: NominalState,
    rateRadps: number,
  ): LinearizedMeasurement | null {
    const { state } = nominal;
    const vx = state[VELOCITY];
    const vy = state[VELOCITY + 1];
    const ax = state[ACCELERATION];
    const ay = state[ACCELERATION + 1];
    const speedM2ps2 = vx * vx + vy * vy;
    if (speedM2ps2 < MIN_SPEED_MPS ** 2) return null;

    const turnRadps = (vx * ay - vy * ax) / speedM2ps2;
    out.kind = MeasurementKind.turnRate;
    out.prefitResidual = rateRadps - turnRadps - state[this.biasIndex];
    if (nominal.holdsNorth) {
      // A velocity that is constant on north-pointing axes follows a rhumb line, which curves away
      // from the great circle.
      const { x, y } = nominal.frame.convergencePerM(this.convergencePerM);
      out.prefitResidual += x * vx + y * vy;
    }
    out.noiseVariance = this.sheet.noiseRadps ** 2 + MIN_NOISE_RADPS ** 2;
    out.jacobian.clear();
    out.jacobian.put(VELOCITY, (ay - 2 * turnRadps * vx) / speedM2ps2);
    out.jacobian.put(VELOCITY + 1, (-ax - 2 * turnRadps * vy) / speedM2ps2);
    out.jacobian.put(ACCELERATION, -vy / speedM2ps2);
    out.jacobian.put(ACCELERATION + 1, vx / speedM2ps2);
    out.jacobian.put(this.biasIndex, 1);
    return out;
  }
}
