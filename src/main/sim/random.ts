import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { RandomGenerator } from 'pure-rand/types/RandomGenerator';

/** The avalanche step of MurmurHash3. */
function scramble(word: number): number {
  let hash = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

function hashText(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) hash = scramble(hash + text.charCodeAt(i));
  return hash;
}

/**
 * The random numbers of one error source. Each source has a stream of its own, so that changing
 * one leaves the others as they were (Kruczynski, appendix B).
 */
export class RandomStream {
  private readonly generator: RandomGenerator;

  constructor(seed: number, source: string) {
    const state = [0, 1, 2, 3].map((word) => hashText(`${word}/${seed}/${source}`));
    this.generator = xoroshiro128plusFromState(state);
  }

  /** Draws a number from 0 up to, but not including, 1. */
  uniform(): number {
    return uniformFloat64(this.generator);
  }

  /** Draws a standard normal number, by the Box-Muller transform. */
  normal(): number {
    const radius = Math.sqrt(-2 * Math.log(1 - this.uniform()));
    return radius * Math.cos(2 * Math.PI * this.uniform());
  }

  /**
   * Draws the next value of a first-order Gauss-Markov process, `spans` correlation times later
   * (Eq. B.6).
   */
  correlated(previous: number, sigma: number, spans: number): number {
    const retained = Math.exp(-spans);
    return previous * retained + sigma * Math.sqrt(1 - retained * retained) * this.normal();
  }
}

/** A first-order Gauss-Markov process that starts at zero. */
export function correlatedSeries(
  timeS: Float64Array,
  sigma: number,
  correlationTimeS: number,
  random: RandomStream,
): Float64Array {
  const series = new Float64Array(timeS.length);
  for (let epoch = 1; epoch < timeS.length; epoch++) {
    const spans = (timeS[epoch] - timeS[epoch - 1]) / correlationTimeS;
    series[epoch] = random.correlated(series[epoch - 1], sigma, spans);
  }
  return series;
}
