/** Where the filters start on real data: from a rough fix, with no help from the file's header. */
import { geodeticOf, WGS_84 } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { vector } from '@shared/geodesy/vector';
import { medianStep } from '@shared/numbers';
import type { InitialEstimate, Recording } from '@shared/run/receiver';
import type { ClockHistory } from './receiverClock';
import type { Placing } from './placer';

/** Loose enough that the fix's own measurements may be used again. */
const ROUGH_SIGMA_M = 100;
const ROUGH_SIGMA_MPS = 5;
const UNKNOWN_SPEED_MPS = 100;
const LOOSEST_SIGMA_M = 30_000;
/** A silence is long if it is over both. Across a shorter one, such as a tunnel, the smoother does better. */
const LONG_SILENCE_S = 600;
const LONG_SILENCE_STEPS = 10;

export function startsOf(
  epochs: Placing[],
  timeS: Float64Array,
  clock: ClockHistory,
): Pick<Recording, 'initialEstimate' | 'freshStarts'> {
  const longS = Math.max(LONG_SILENCE_S, LONG_SILENCE_STEPS * medianStep(timeS));
  const fixed = [...epochs.keys()].filter((epoch) => epochs[epoch].fix);
  const estimateAt = (epoch: number, waitS: number): InitialEstimate => ({
    ...motionOf(epochs[epoch], waitS),
    clockBiasM: clock.biasM[epoch] - clock.stepsM[epoch],
    clockDriftMps: epochs[epoch].motion?.clock ?? clock.firstDriftMps,
  });
  return {
    initialEstimate: estimateAt(0, timeS[fixed[0]]),
    freshStarts: fixed
      .filter((epoch, i) => timeS[epoch] - timeS[fixed[i - 1] ?? 0] > longS)
      .map((epoch) => ({ epoch, estimate: estimateAt(epoch, 0) })),
  };
}

/** `waitS` is the time until the fix that the epoch borrows. */
function motionOf(
  { near, motion }: Placing,
  waitS: number,
): Omit<InitialEstimate, 'clockBiasM' | 'clockDriftMps'> {
  const sigmaM = Math.min(ROUGH_SIGMA_M + UNKNOWN_SPEED_MPS * waitS, LOOSEST_SIGMA_M);
  const sigmaMps = motion ? ROUGH_SIGMA_MPS : UNKNOWN_SPEED_MPS;
  const position = geodeticOf(WGS_84, near.positionM);
  const frame = new LevelFrame(WGS_84).place(position.latRad, position.lonRad, position.heightM);
  return {
    position,
    horizontalSigmaM: sigmaM,
    verticalSigmaM: sigmaM,
    velocityNedMps: frame.fromEcef(vector(), motion?.vector ?? vector()),
    velocitySigmaMps: sigmaMps,
    accelerationSigmaMps2: 1,
    clockBiasSigmaM: sigmaM,
    clockDriftSigmaMps: sigmaMps,
    altimeterBiasSigmaM: 0,
  };
}
