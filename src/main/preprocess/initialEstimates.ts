/**
 * The states from which the filters start on real data, at the first epoch and after each long outage.
 * They come from the single-point solutions, and never from the position in the file's header.
 */
import { geodeticOf, WGS_84 } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { vector } from '@shared/geodesy/vector';
import { medianStep } from '@shared/numbers';
import type { InitialEstimate, Receiver } from '@shared/run/receiver';
import type { CoarseEpoch } from './aPriori';
import type { ClockHistory } from './receiverClock';

/**
 * These σs are large, so that a filter that uses the first solution's measurements again counts
 * nothing twice.
 */
const FIX_SIGMA_M = 100;
const FIX_SIGMA_MPS = 5;
const UNKNOWN_SPEED_MPS = 100;
const MAX_SIGMA_M = 30_000;
/**
 * The filters restart after an outage that is longer than both of these. Across a shorter one, such as
 * a tunnel, the smoother does better without a restart.
 */
const LONG_OUTAGE_S = 600;
const LONG_OUTAGE_EPOCHS = 10;

export function initialEstimatesOf(
  epochs: CoarseEpoch[],
  timeS: Float64Array,
  clock: ClockHistory,
): Pick<Receiver, 'initialEstimate' | 'restarts'> {
  const longOutageS = Math.max(LONG_OUTAGE_S, LONG_OUTAGE_EPOCHS * medianStep(timeS));
  const withFix = [...epochs.keys()].filter((epoch) => epochs[epoch].position);
  const estimateAt = (epoch: number, untilFixS: number): InitialEstimate => ({
    ...motionEstimateOf(epochs[epoch], untilFixS),
    clockBiasM: clock.biasM[epoch] - clock.stepsM[epoch],
    clockDriftMps: epochs[epoch].velocity?.clockDriftMps ?? clock.firstDriftMps,
  });
  return {
    initialEstimate: estimateAt(0, timeS[withFix[0]]),
    restarts: withFix
      .filter((epoch, i) => timeS[epoch] - timeS[withFix[i - 1] ?? 0] > longOutageS)
      .map((epoch) => ({ epoch, estimate: estimateAt(epoch, 0) })),
  };
}

/** `untilFixS` is the time from the epoch to the solution whose position it borrows. */
function motionEstimateOf(
  { aPriori, velocity }: CoarseEpoch,
  untilFixS: number,
): Omit<InitialEstimate, 'clockBiasM' | 'clockDriftMps'> {
  const sigmaM = Math.min(FIX_SIGMA_M + UNKNOWN_SPEED_MPS * untilFixS, MAX_SIGMA_M);
  const sigmaMps = velocity ? FIX_SIGMA_MPS : UNKNOWN_SPEED_MPS;
  const position = geodeticOf(WGS_84, aPriori.positionM);
  const frame = new LevelFrame(WGS_84).place(position.latRad, position.lonRad, position.heightM);
  return {
    position,
    horizontalSigmaM: sigmaM,
    verticalSigmaM: sigmaM,
    velocityNedMps: frame.fromEcef(vector(), velocity?.velocityMps ?? vector()),
    velocitySigmaMps: sigmaMps,
    accelerationSigmaMps2: 1,
    clockBiasSigmaM: sigmaM,
    clockDriftSigmaMps: sigmaMps,
    altimeterBiasSigmaM: 0,
  };
}
