/** What the rough fixes tell of a receiver's clock, which RINEX does not describe. */
import { quantile } from '@shared/numbers';
import { clockResetsM, wholeStepsOf } from './clockResets';
import type { Placing } from './placer';

/** Of the 90th percentile of |x| to σ, for a normal x. */
const SIGMAS_AT_90 = 1.645;
/** Those of a good crystal. */
const MIN_BIAS_DENSITY_M2PS = 0.01;
const MIN_DRIFT_DENSITY_M2PS3 = 1e-4;

export interface ClockHistory {
  /** At each epoch, steps included. */
  biasM: number[];
  /** The sum of its steps and resets so far. */
  stepsM: number[];
  /** How many were of whole milliseconds, and how many of other sizes. */
  steps: number;
  resets: number;
  firstDriftMps: number;
  biasDensityM2ps: number;
  driftDensityM2ps3: number;
}

export function clockHistoryOf(epochs: Placing[]): ClockHistory {
  const resetsM = clockResetsM(epochs);
  const history = { biasM: [] as number[], stepsM: [] as number[], steps: 0 };
  const surprises: number[] = [];
  const driftChanges: number[] = [];
  let last: { gpsS: number; steadyM: number; driftMps: number; isFixed: boolean } | undefined;
  let firstDriftMps: number | undefined;
  let stepsM = 0;

  for (const [epoch, placing] of epochs.entries()) {
    const { gpsS, fix, motion, near, clockBiasM, clockChangeM } = placing;
    stepsM += resetsM[epoch];
    let biasM = clockBiasM;
    if (Number.isNaN(biasM) && last) {
      // Far from any fix, the ranges tell only of whole steps.
      const driftedM = last.driftMps * (gpsS - last.gpsS);
      biasM = last.steadyM + stepsM + driftedM + wholeStepsOf(clockChangeM - driftedM);
    }
    if (!Number.isNaN(biasM)) {
      let driftMps = motion?.clock ?? last?.driftMps ?? 0;
      if (last) {
        const stepS = gpsS - last.gpsS;
        const expectedM = last.steadyM + (stepS * (last.driftMps + driftMps)) / 2;
        const jumpM = wholeStepsOf(biasM - stepsM - expectedM);
        stepsM += jumpM;
        if (jumpM !== 0 && resetsM[epoch] === 0) history.steps++;
        if (fix && last.isFixed) {
          if (!motion) driftMps = (biasM - stepsM - last.steadyM) / stepS;
          firstDriftMps ??= driftMps;
          surprises.push(Math.abs(biasM - stepsM - expectedM) / Math.sqrt(stepS));
          driftChanges.push(Math.abs(driftMps - last.driftMps) / Math.sqrt(stepS));
        }
      }
      last = { gpsS, steadyM: biasM - stepsM, driftMps, isFixed: fix !== undefined };
    }
    history.biasM.push(last ? last.steadyM + stepsM : near.clockBiasM);
    history.stepsM.push(stepsM);
  }

  // The fixes' own noise counts too, so the clock is never trusted too far.
  const densityOf = (sizes: number[]): number =>
    (quantile(Float64Array.from(sizes), 0.9) / SIGMAS_AT_90) ** 2 || 0;
  return {
    ...history,
    resets: resetsM.filter((each) => each !== 0).length,
    firstDriftMps: firstDriftMps ?? 0,
    biasDensityM2ps: Math.max(MIN_BIAS_DENSITY_M2PS, densityOf(surprises)),
    driftDensityM2ps3: Math.max(MIN_DRIFT_DENSITY_M2PS3, densityOf(driftChanges)),
  };
}
