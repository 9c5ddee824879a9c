/**
 * The exclusion step of FDE is a multiple-hypothesis test. A hypothesis is a set F of faulty sources.
 * The latest cycles are filtered again without the measurements of F, and the hypothesis scores
 *
 *     ln p(the other measurements) + Σ ln p(a measurement of F, given that it is faulty)
 *
 * The innovations alone cannot name the fault. With one channel, a faulty pseudorange passes for a
 * manoeuvre, and it is the next satellite's that fails the gate.
 */
import { readVelocityNed } from '@shared/geodesy/track';
import { vector } from '@shared/geodesy/vector';
import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import {
  ALTIMETER,
  isUsable,
  MeasurementKind,
  segmentOf,
  startOfCycles,
  withoutMeasurements,
  type FilterInput,
} from '../filterInput';
import type { FilterOutput } from '../filterOutput';
import { inflatedByReset } from '../models/covarianceReset';

/** The test takes this many measurements of each kind from each source. */
const TEST_CYCLES = 12;
/** It looks so many cycles further back, to make up for measurements that were lost. */
const SPARE_CYCLES = 3;
/**
 * In poor geometry a filter can be off by many times its innovations, so the test starts with a
 * larger σ.
 */
const RESET_SIGMA_FACTOR = 3;
/** A faulty source's errors are taken to be uniformly distributed over these widths. */
const FAULT_WIDTH_M = 1000;
const FAULT_WIDTH_MPS = 10;
/**
 * About this much log-likelihood is lost by calling a good pseudorange and its rate faulty. A satellite
 * that has just risen is charged it for each cycle that it lacks, or it would be the cheapest to blame.
 */
const COST_OF_MISSING_CYCLE = 9;

/** The satellites, and the altimeter, that were measured recently. */
export interface Sources {
  included: number[];
  excluded: number[];
}

export interface Identification {
  /** This is the very array `Sources.excluded` if nothing should change. */
  excluded: number[];
  /** The natural logarithm of the best hypothesis's likelihood over that of the second best. */
  logLikelihoodRatio: number;
}

export function identifyFaults(
  window: FilterInput,
  sources: Sources,
  logLikelihoodOf: (input: FilterInput) => number,
): Identification {
  const hypotheses = hypothesesOf(sources);
  if (hypotheses.length === 1) return { excluded: sources.excluded, logLikelihoodRatio: Infinity };

  const scored = hypotheses.map((excluded) => {
    const { rest, logDensity } = leaveOut(window, excluded);
    return { excluded, score: logDensity + logLikelihoodOf(rest) };
  });
  // The difference of two scores of −∞ is NaN.
  const [best, next] = scored.sort((a, b) => b.score - a.score || 0);
  return { excluded: best.excluded, logLikelihoodRatio: best.score - next.score };
}

/**
 * The hypotheses are that nothing changes, that one more source is faulty, and that the exclusions
 * were wrong and at most one other source is faulty. Of several exclusions, that of the altimeter
 * may also have been right, and the others wrong.
 */
function hypothesesOf({ included, excluded }: Sources): number[][] {
  const hypotheses = [excluded];
  if (included.length > FIX_UNKNOWNS) {
    hypotheses.push(...included.map((source) => [...excluded, source]));
  }
  if (excluded.length > 0) hypotheses.push([], ...included.map((source) => [source]));
  if (excluded.length > 1 && excluded.includes(ALTIMETER)) {
    hypotheses.push([ALTIMETER], ...included.map((source) => [ALTIMETER, source]));
  }
  return hypotheses;
}

/**
 * `logDensity` is that of the measurements which are left out, given that their sources are faulty.
 */
function leaveOut(
  window: FilterInput,
  faulty: number[],
): { rest: FilterInput; logDensity: number } {
  const { kind, source, value } = window.measurements;
  const leftOut = [...value.keys()].filter(
    (index) => faulty.includes(source[index]) && !Number.isNaN(value[index]),
  );
  let logDensity = 0;
  let missingCycles = TEST_CYCLES * faulty.length;
  for (const index of leftOut) {
    const isRate = kind[index] === MeasurementKind.pseudorangeRate;
    logDensity -= Math.log(isRate ? FAULT_WIDTH_MPS : FAULT_WIDTH_M);
    if (!isRate) missingCycles--;
  }
  return {
    rest: withoutMeasurements(window, leftOut),
    logDensity: logDensity - missingCycles * COST_OF_MISSING_CYCLE,
  };
}

/**
 * The cycles up to the epoch `last`, on which the hypotheses are tested. They start from the filter's
 * own estimate, with σs so large that a fault which it has absorbed does not matter.
 */
export function testWindowOf(
  input: FilterInput,
  { track, biases }: FilterOutput,
  last: number,
  resetSigmaM: number,
): FilterInput {
  const first = startOfCycles(input, last, TEST_CYCLES + SPARE_CYCLES);
  const { latRad, lonRad, heightM } = track;
  const start = {
    ...input.initialEstimate,
    position: { latRad: latRad[first], lonRad: lonRad[first], heightM: heightM[first] },
    velocityNedMps: readVelocityNed(vector(), track, first),
    clockBiasM: biases.clockBiasM[first],
    clockDriftMps: biases.clockDriftMps[first],
  };
  const inflated = inflatedByReset(start, RESET_SIGMA_FACTOR * resetSigmaM);
  const window = segmentOf(input, first, last + 1, inflated);
  return withoutMeasurements(window, surplusOf(window));
}

/**
 * The measurements that are unusable, or older than a source's latest `TEST_CYCLES`. A source that had
 * more measurements than the others would cost more to leave out.
 */
function surplusOf({ measurements }: FilterInput): number[] {
  const { kind, source } = measurements;
  const counts = new Map<string, number>();
  return [...kind.keys()].reverse().filter((index) => {
    if (!isUsable(measurements, index)) return true;
    if (kind[index] === MeasurementKind.turnRate) return false;
    const key = `${source[index]}/${kind[index]}`;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count > TEST_CYCLES;
  });
}
