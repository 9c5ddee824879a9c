import { vector } from '@shared/geodesy/vector';
import type { DataSheet } from '@shared/run/receiver';
import { MeasurementKind } from '../filterInput';
import { NoiseSource, type LinearizedMeasurement } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import { ACCELERATION, VELOCITY } from '../parts';
import type { Prediction, StateBlock, StateSetter } from '../parts';
import type { NominalState } from '../nominalState';

/** Slower than this, the direction of the velocity is too uncertain to linearise about. */
const SLOWEST_MPS = 30;
/** Even a perfect gyro gives the rate at an instant, where the state holds that of a whole step. */
const MIN_NOISE_RADPS = 1e-4;

/** A turn-rate sensor, with a state for its bias. It needs a motion that has acceleration. */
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

  /** ω = (v × a)/v², about the vertical. Null where the aircraft is too slow. */
  observe(
    out: LinearizedMeasurement,
    point: NominalState,
    rateRadps: number,
  ): LinearizedMeasurement | null {
    const { state } = point;
    const vx = state[VELOCITY];
    const vy = state[VELOCITY + 1];
    const ax = state[ACCELERATION];
    const ay = state[ACCELERATION + 1];
    const speedM2ps2 = vx * vx + vy * vy;
    if (speedM2ps2 < SLOWEST_MPS ** 2) return null;

    const turnRadps = (vx * ay - vy * ax) / speedM2ps2;
    out.kind = MeasurementKind.turnRate;
    out.residual = rateRadps - turnRadps - state[this.biasIndex];
    if (point.holdsNorth) {
      // A velocity that is steady on such axes curves away from the great circle.
      const { x, y } = point.frame.convergencePerM(this.convergencePerM);
      out.residual += x * vx + y * vy;
    }
    out.noiseVariance = this.sheet.noiseRadps ** 2 + MIN_NOISE_RADPS ** 2;
    out.partials.clear();
    out.partials.put(VELOCITY, (ay - 2 * turnRadps * vx) / speedM2ps2);
    out.partials.put(VELOCITY + 1, (-ax - 2 * turnRadps * vy) / speedM2ps2);
    out.partials.put(ACCELERATION, -vy / speedM2ps2);
    out.partials.put(ACCELERATION + 1, vx / speedM2ps2);
    out.partials.put(this.biasIndex, 1);
    return out;
  }
}
