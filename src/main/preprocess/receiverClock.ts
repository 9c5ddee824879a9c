/**
 * RINEX does not describe the receiver's clock, so its behaviour is estimated from the single-point
 * solutions. Its bias is modelled as a continuous part plus the sum S of its jumps so far:
 *
 *     bₖ = b̄ₖ + Sₖ          b̄ₖ ≈ b̄ₖ₋₁ + Δt (ḃₖ₋₁ + ḃₖ)/2
 *
 * A jump is either a step of whole milliseconds, by which many receivers stay near GPS time, or a reset
 * of any size, as when a receiver sets its clock at its first fix. The errors of that prediction, and
 * the changes of the drift ḃ, give the spectral densities of the clock's noise.
 */
import { norm, subtract, vector } from '@shared/geodesy/vector';
import { quantile } from '@shared/numbers';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';
import type { CoarseEpoch } from './aPriori';

const MILLISECOND_M = SPEED_OF_LIGHT_MPS / 1000;

/** For a normal variable x, the 90th percentile of |x| is so many σ. */
const SIGMAS_AT_90 = 1.645;
/** No clock is taken to be better than a good crystal, which has these densities. */
const MIN_BIAS_DENSITY_M2PS = 0.01;
const MIN_DRIFT_DENSITY_M2PS3 = 1e-4;

/** A single-point solution gives the clock bias to better than this. */
const MIN_RESET_M = 1000;
/** The drift wanders by less than this, which is 0.1 ppm. */
const DRIFT_WANDER_MPS = 30;
/** Poor geometry moves the solution's clock bias too, but by less than so many times its position. */
const CLOCK_PER_POSITION = 3;
/** Without Doppler, the drift is the median over so many intervals on each side. */
const DRIFT_NEIGHBOURS = 3;

export interface ClockHistory {
  /** The bias b at each epoch, which includes the jumps. */
  biasM: number[];
  /** The sum S of the steps and resets up to each epoch. */
  stepsM: number[];
  stepCount: number;
  resetCount: number;
  firstDriftMps: number;
  biasDensityM2ps: number;
  driftDensityM2ps3: number;
}

interface ClockState {
  gpsS: number;
  continuousM: number;
  driftMps: number;
  hasFix: boolean;
}

export function clockHistoryOf(epochs: CoarseEpoch[]): ClockHistory {
  const resetsM = clockResetsM(epochs);
  const history = { biasM: [] as number[], stepsM: [] as number[], stepCount: 0 };
  // These two are divided by √Δt, so that their variances are spectral densities.
  const predictionErrors: number[] = [];
  const driftChanges: number[] = [];
  let last: ClockState | undefined;
  let firstDriftMps: number | undefined;
  let stepsM = 0;

  for (const [index, epoch] of epochs.entries()) {
    const { gpsS, position, velocity, aPriori, clockBiasM, clockChangeM } = epoch;
    stepsM += resetsM[index];
    let biasM = clockBiasM;
    if (Number.isNaN(biasM) && last) {
      // Long after the last solution, the pseudoranges reveal only steps of whole milliseconds.
      const driftedM = last.driftMps * (gpsS - last.gpsS);
      biasM = last.continuousM + stepsM + driftedM + wholeMillisecondsM(clockChangeM - driftedM);
    }
    if (!Number.isNaN(biasM)) {
      let driftMps = velocity?.clockDriftMps ?? last?.driftMps ?? 0;
      if (last) {
        const intervalS = gpsS - last.gpsS;
        const predictedM = last.continuousM + (intervalS * (last.driftMps + driftMps)) / 2;
        const stepM = wholeMillisecondsM(biasM - stepsM - predictedM);
        stepsM += stepM;
        if (stepM !== 0 && resetsM[index] === 0) history.stepCount++;
        if (position && last.hasFix) {
          if (!velocity) driftMps = (biasM - stepsM - last.continuousM) / intervalS;
          firstDriftMps ??= driftMps;
          predictionErrors.push(Math.abs(biasM - stepsM - predictedM) / Math.sqrt(intervalS));
          driftChanges.push(Math.abs(driftMps - last.driftMps) / Math.sqrt(intervalS));
        }
      }
      last = { gpsS, continuousM: biasM - stepsM, driftMps, hasFix: position !== undefined };
    }
    history.biasM.push(last ? last.continuousM + stepsM : aPriori.clockBiasM);
    history.stepsM.push(stepsM);
  }

  return {
    ...history,
    resetCount: resetsM.filter((each) => each !== 0).length,
    firstDriftMps: firstDriftMps ?? 0,
    // These include the noise of the solutions themselves, so the clock is never trusted too far.
    biasDensityM2ps: Math.max(MIN_BIAS_DENSITY_M2PS, robustVariance(predictionErrors)),
    driftDensityM2ps3: Math.max(MIN_DRIFT_DENSITY_M2PS3, robustVariance(driftChanges)),
  };
}

function robustVariance(magnitudes: number[]): number {
  return (quantile(Float64Array.from(magnitudes), 0.9) / SIGMAS_AT_90) ** 2 || 0;
}

/**
 * Gives for each epoch the reset since the epoch before, without its whole milliseconds, or 0 if
 * there was none.
 */
function clockResetsM(epochs: CoarseEpoch[]): number[] {
  const intervals = epochs.slice(1).map((after, i) => {
    const before = epochs[i];
    return {
      before,
      after,
      intervalS: after.gpsS - before.gpsS,
      changeM: after.clockBiasM - before.clockBiasM,
    };
  });
  const ratesMps = Float64Array.from(
    intervals,
    ({ changeM, intervalS }) => subMillisecondM(changeM) / intervalS,
  );
  const medianRateMps = (index: number): number => {
    const first = Math.max(0, index - DRIFT_NEIGHBOURS);
    const around = ratesMps.slice(first, index + DRIFT_NEIGHBOURS + 1);
    return quantile(around.filter(Number.isFinite), 0.5);
  };

  const resetsM = intervals.map(({ before, after, intervalS, changeM }, index) => {
    const driftMps = after.velocity?.clockDriftMps ?? medianRateMps(index);
    const jumpM = subMillisecondM(changeM - driftMps * intervalS);
    const movedM = norm(subtract(vector(), after.aPriori.positionM, before.aPriori.positionM));
    const unknownMoveM = before.maxOffsetM + after.maxOffsetM;
    const thresholdM =
      MIN_RESET_M + DRIFT_WANDER_MPS * intervalS + CLOCK_PER_POSITION * movedM + unknownMoveM;
    return Math.abs(jumpM) > thresholdM ? jumpM : 0;
  });
  return [0, ...resetsM];
}

function wholeMillisecondsM(changeM: number): number {
  return MILLISECOND_M * Math.round(changeM / MILLISECOND_M);
}

function subMillisecondM(changeM: number): number {
  return changeM - wholeMillisecondsM(changeM);
}
