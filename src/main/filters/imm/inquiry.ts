import { vector } from '@shared/geodesy/vector';
import { MeasurementKind, type Recording } from '@shared/run/recording';
import { readVelocityNed, type States } from '@shared/run/track';
import { doubtedSpeedMps } from '../models/restartNoise';
import type { Charge } from './gate';

/** How many times each source is heard again. */
const CYCLES = 8;
/** A faulty source's measurements are taken to be spread evenly over these. */
const FAULTY_RANGE_SPREAD_M = 1000;
const FAULTY_RATE_SPREAD_MPS = 10;

/**
 * Filters the last few cycles afresh, once without each suspect, and names the one whose absence
 * makes them likeliest, if any does. Residuals cannot tell: with one channel, a faulty range passes
 * for a manoeuvre, and it is the next satellite's that fails.
 */
export function findCulprit(
  recording: Recording,
  estimates: States,
  charge: Charge,
  logLikelihoodOf: (excerpt: Recording) => number,
): number | undefined {
  const excerpt = excerptOf(recording, estimates, charge);
  const { kind, satellite, value } = excerpt.measurements;
  const isFrom = (source: number | undefined, index: number): boolean =>
    satellite[index] === source && kind[index] !== MeasurementKind.turnRate;

  const scoreWithout = (suspect: number | undefined): number => {
    let score = 0;
    const rest = value.map((each, index) => {
      if (charge.barred.some((source) => isFrom(source, index))) return NaN;
      if (Number.isNaN(each) || !isFrom(suspect, index)) return each;
      const isRate = kind[index] === MeasurementKind.rangeRate;
      score -= Math.log(isRate ? FAULTY_RATE_SPREAD_MPS : FAULTY_RANGE_SPREAD_M);
      return NaN;
    });
    const measurements = { ...excerpt.measurements, value: rest };
    return score + logLikelihoodOf({ ...excerpt, measurements });
  };
  const candidates = [undefined, ...charge.suspects];
  const scores = candidates.map(scoreWithout);
  return candidates[scores.indexOf(Math.max(...scores))];
}

/** The last cycles, from a start that is loose enough to owe nothing to the fault. */
function excerptOf(recording: Recording, estimates: States, charge: Charge): Recording {
  const { epoch: last, suspects, doubtM } = charge;
  const { firstOfEpoch, kind, satellite, value } = recording.measurements;
  let first = last;
  for (let heard = 0; first > 0 && heard < CYCLES * suspects.length; first--) {
    const kinds = kind.subarray(firstOfEpoch[first], firstOfEpoch[first + 1]);
    heard += kinds.filter(
      (each) => each === MeasurementKind.range || each === MeasurementKind.altitude,
    ).length;
  }
  const [from, to] = [firstOfEpoch[first], firstOfEpoch[last + 1]];
  const { latRad, lonRad, heightM, clockBiasM, clockDriftMps } = estimates;
  return {
    ...recording,
    timeS: recording.timeS.subarray(first, last + 1),
    measurements: {
      firstOfEpoch: firstOfEpoch.subarray(first, last + 2).map((index) => index - from),
      kind: kind.subarray(from, to),
      satellite: satellite.subarray(from, to),
      value: value.subarray(from, to),
    },
    initialEstimate: {
      ...recording.initialEstimate,
      position: { latRad: latRad[first], lonRad: lonRad[first], heightM: heightM[first] },
      horizontalSigmaM: doubtM,
      verticalSigmaM: doubtM,
      velocityNedMps: readVelocityNed(vector(), estimates, first),
      velocitySigmaMps: doubtedSpeedMps(doubtM),
      clockBiasM: clockBiasM[first],
      clockBiasSigmaM: doubtM,
      clockDriftMps: clockDriftMps[first],
      clockDriftSigmaMps: doubtedSpeedMps(doubtM),
    },
  };
}
