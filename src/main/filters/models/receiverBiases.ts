import type { InitialEstimate } from '@shared/run/recording';
import type { KalmanCore } from '../core/kalman';
import { SparseMatrix } from '../core/sparse';
import type { Prediction, StateBlock } from '../parts';
import { CorrelatedChain } from './correlatedChain';

// Table 5.1 and 5.2.7.
const ALTIMETER_CORRELATION_TIME_S = 500;
const ALTIMETER_SIGMA_M = 2.7;
const ALTIMETER_SIGMA_PER_HEIGHT = 0.0035;
const CLOCK_BIAS_DENSITY_M2PS = 7.2e-4;
const CLOCK_DRIFT_DENSITY_M2PS3 = 1e-4;
const CLOCK_DRIFT_CORRELATION_TIME_S = 1800;

/** Altimeter bias, clock bias and clock drift (Eq. 5.46). Their means do not decay. */
export class ReceiverBiases implements StateBlock {
  readonly size = 3;
  readonly noise = new SparseMatrix(this.size);
  readonly altimeterIndex: number;
  readonly clockBiasIndex: number;
  readonly clockDriftIndex: number;

  private readonly altimeterChain = new CorrelatedChain(1 / ALTIMETER_CORRELATION_TIME_S);
  private readonly clockChain = new CorrelatedChain(1 / CLOCK_DRIFT_CORRELATION_TIME_S);

  constructor(firstIndex: number) {
    this.altimeterIndex = firstIndex;
    this.clockBiasIndex = firstIndex + 1;
    this.clockDriftIndex = firstIndex + 2;
  }

  initialize(core: KalmanCore, start: InitialEstimate): void {
    core.initializeState(this.altimeterIndex, 0, start.altimeterBiasSigmaM);
    core.initializeState(this.clockBiasIndex, start.clockBiasM, start.clockBiasSigmaM);
    core.initializeState(this.clockDriftIndex, start.clockDriftMps, start.clockDriftSigmaMps);
  }

  predict({ stepS, frame, state, transition }: Prediction): void {
    const { noise, altimeterIndex, clockBiasIndex: bias, clockDriftIndex: drift } = this;
    noise.clear();

    const altimeter = this.altimeterChain.over(stepS);
    const varianceM2 = ALTIMETER_SIGMA_M ** 2 + (ALTIMETER_SIGMA_PER_HEIGHT * frame.heightM) ** 2;
    const densityM2ps = (2 * varianceM2) / ALTIMETER_CORRELATION_TIME_S;
    transition.put(altimeterIndex, altimeterIndex, altimeter.phiAa);
    noise.put(altimeterIndex, altimeterIndex, densityM2ps * altimeter.gammaAa);

    const clock = this.clockChain.over(stepS);
    state[bias] += stepS * state[drift];
    transition.put(bias, bias, 1);
    transition.put(bias, drift, clock.phiVa);
    transition.put(drift, drift, clock.phiAa);
    noise.put(
      bias,
      bias,
      CLOCK_BIAS_DENSITY_M2PS * stepS + CLOCK_DRIFT_DENSITY_M2PS3 * clock.gammaVv,
    );
    noise.put(drift, drift, CLOCK_DRIFT_DENSITY_M2PS3 * clock.gammaAa);
    noise.putPair(bias, drift, CLOCK_DRIFT_DENSITY_M2PS3 * clock.gammaVa);
  }
}
