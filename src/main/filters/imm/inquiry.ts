import { MeasurementKind, ALTIMETER, type FilterInput } from '../filterInput';
import { CYCLES } from './excerpt';

/** Position and clock take four sources. */
export const FIX_SOURCES = 4;
/** A faulty source's measurements are taken to be spread evenly over these. */
const FAULTY_RANGE_SPREAD_M = 1000;
const FAULTY_RATE_SPREAD_MPS = 10;

/**
 * About the log-likelihood that is lost by calling a sound range and rate faulty. A satellite that
 * has just risen pays it for the slots that it lacks, or it would be the cheapest one to blame.
 */
const COST_OF_A_SOUND_SLOT = 9;

/** Satellites and the altimeter, by their numbers in the measurements. */
export interface Sources {
  trusted: number[];
  barred: number[];
}

export interface Verdict {
  /** `Sources.barred` itself, if that should stand. */
  barred: number[];
  /** The natural logarithm of how much likelier it is than the next best. */
  lead: number;
}

/**
 * Filters an excerpt once for each guess at the faulty sources, without them, and takes the
 * likeliest. Residuals cannot tell: with one channel, a faulty range passes for a manoeuvre, and it
 * is the next satellite's that fails.
 */
export function inquire(
  excerpt: FilterInput,
  sources: Sources,
  logLikelihoodOf: (excerpt: FilterInput) => number,
): Verdict {
  const guesses = guessesOf(sources);
  if (guesses.length === 1) return { barred: sources.barred, lead: Infinity };

  const scored = guesses.map((barred) => {
    const { rest, logDensity } = leaveOut(excerpt, barred);
    return { barred, score: logDensity + logLikelihoodOf(rest) };
  });
  const [best, next] = scored.sort((a, b) => b.score - a.score || 0);
  return { barred: best.barred, lead: best.score - next.score };
}

/** `logDensity` is that of the measurements which are left out, if their sources are faulty. */
function leaveOut(
  excerpt: FilterInput,
  barred: number[],
): { rest: FilterInput; logDensity: number } {
  const { kind, source, value } = excerpt.measurements;
  let logDensity = 0;
  let unheard = CYCLES * barred.length;
  const kept = value.map((each, index) => {
    const isFaulty = barred.includes(source[index]) && kind[index] !== MeasurementKind.turnRate;
    if (!isFaulty || Number.isNaN(each)) return each;
    const isRate = kind[index] === MeasurementKind.pseudorangeRate;
    logDensity -= Math.log(isRate ? FAULTY_RATE_SPREAD_MPS : FAULTY_RANGE_SPREAD_M);
    if (!isRate) unheard--;
    return NaN;
  });
  return {
    rest: { ...excerpt, measurements: { ...excerpt.measurements, value: kept } },
    logDensity: logDensity - unheard * COST_OF_A_SOUND_SLOT,
  };
}

/** No change, one more source, or one source in place of those that were barred wrongly. */
function guessesOf({ trusted, barred }: Sources): number[][] {
  const guesses = [barred];
  if (trusted.length > FIX_SOURCES) guesses.push(...trusted.map((id) => [...barred, id]));
  if (barred.length > 0) guesses.push([], ...trusted.map((id) => [id]));
  if (barred.length > 1 && barred.includes(ALTIMETER)) {
    guesses.push([ALTIMETER], ...trusted.map((id) => [ALTIMETER, id]));
  }
  return guesses;
}
