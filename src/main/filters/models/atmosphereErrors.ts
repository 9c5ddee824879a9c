import type { Atmosphere } from '@shared/run/receiver';
import { ionosphericDelayM, troposphericDelayM } from '../../gnss/atmosphere';
import { NoiseSource, type LinearizedMeasurement } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import { POSITION } from '../parts';
import type { MeasurementContext, Prediction, StateBlock, StateSetter } from '../parts';

/** Of the vertical ionospheric delay in m, then of the refractivity at sea level (3.5). */
const SIGMAS = [1.5, 30] as const;
const CORRELATION_TIME_S = 1000;

/** How far the ionosphere and the troposphere are from the means that the receiver removes. */
export class AtmosphereErrors implements StateBlock {
  readonly size = SIGMAS.length;
  readonly noises = [new NoiseSource(1, new SparseMatrix(this.size))];
  /** Its delays are the partials. */
  private readonly unit: Atmosphere;

  constructor(
    private readonly mean: Atmosphere,
    private readonly firstIndex: number,
    private readonly restarts: ReadonlyMap<number, number>,
  ) {
    this.unit = { ...mean, verticalDelayM: 1, seaLevelRefractivity: 1 };
  }

  initialize(setState: StateSetter): void {
    SIGMAS.forEach((sigma, i) => setState(this.firstIndex + i, 0, sigma));
  }

  predict({ epoch, stepS, state, transition }: Prediction): void {
    const retained = this.restarts.has(epoch) ? 0 : Math.exp(-stepS / CORRELATION_TIME_S);
    const [{ unitNoise }] = this.noises;
    unitNoise.clear();
    for (let i = 0; i < this.size; i++) {
      const index = this.firstIndex + i;
      state[index] *= retained;
      transition.put(index, index, retained);
      unitNoise.put(index, index, SIGMAS[i] ** 2 * (1 - retained * retained));
    }
  }

  completeRange(
    observation: LinearizedMeasurement,
    { frame, state, path }: MeasurementContext,
  ): void {
    const { firstIndex: ionosphere, mean, unit } = this;
    const troposphere = ionosphere + 1;
    const obliquity = ionosphericDelayM(unit, frame, path.sinElevation);
    const delayPerUnitM = troposphericDelayM(unit, frame, path.sinElevation);
    observation.residual -= obliquity * state[ionosphere] + delayPerUnitM * state[troposphere];
    observation.partials.put(ionosphere, obliquity);
    observation.partials.put(troposphere, delayPerUnitM);
    // The air thickens downward.
    const delayM = delayPerUnitM * (mean.seaLevelRefractivity + state[troposphere]);
    observation.partials.values[POSITION + 2] += delayM / mean.troposphereScaleHeightM;
  }
}
