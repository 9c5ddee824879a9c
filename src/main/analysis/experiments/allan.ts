import { InputError } from '@shared/errors';
import type { AllanResult } from '@shared/experiments/experiment';
import type { ClockSettings } from '@shared/scenario/errorSources';
import type { Scenario } from '@shared/scenario/scenario';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';
import { decayIntegral } from '../../gnss/decay';
import { satellitesOf } from '../../gnss/skyTable';
import { RECEIVER, simulateClock } from '../../sim/clock';
import { epochsUntil, flightOf } from '../../sim/flight';

const TAUS_PER_DECADE = 6;
/** With fewer spans of τ in the flight, the estimate is mostly chance. */
const MIN_SPANS = 4;
const SECONDS_PER_NANOSECOND = 1e-9;

/** The stability of the clocks that a run of this scenario has (Kruczynski 2.5.2). */
export function computeAllan(scenario: Scenario): AllanResult {
  const { slotS } = scenario.receiver;
  const { timeS } = flightOf(scenario, epochsUntil(scenario));
  const strides = stridesUpTo((timeS.length - 1) / MIN_SPANS);
  if (strides.length === 0) {
    throw new InputError(`an Allan deviation needs a flight of at least ${MIN_SPANS * slotS} s`);
  }

  const measured = (settings: ClockSettings, name: string): AllanResult['clocks'][number] => {
    const { biasM } = simulateClock(settings, timeS, scenario.seed, name);
    const biasS = biasM.map((each) => each / SPEED_OF_LIGHT_MPS);
    return { name, deviation: strides.map((stride) => allanDeviation(biasS, slotS, stride)) };
  };
  const tauS = strides.map((stride) => stride * slotS);
  const expected = (settings: ClockSettings): number[] =>
    tauS.map((each) => expectedDeviation(settings, slotS, each));
  const { receiverClock, satelliteClocks } = scenario;
  return {
    kind: 'allan',
    tauS,
    clocks: [
      measured(receiverClock, RECEIVER),
      ...satellitesOf(scenario, 0).map(({ id }) => measured(satelliteClocks, id)),
    ],
    expected: { receiver: expected(receiverClock), satellite: expected(satelliteClocks) },
  };
}

function stridesUpTo(maxStride: number): number[] {
  const strides = new Set<number>();
  for (let i = 0; Math.round(10 ** (i / TAUS_PER_DECADE)) <= maxStride; i++) {
    strides.add(Math.round(10 ** (i / TAUS_PER_DECADE)));
  }
  return [...strides];
}

/**
 * The overlapping Allan deviation (Eq. 2.7): σ²(τ) = mean[(x(t + 2τ) − 2 x(t + τ) + x(t))²] / 2τ²,
 * where x is the clock's error and τ is `stride` steps.
 */
export function allanDeviation(biasS: Float64Array, stepS: number, stride: number): number {
  const pairs = biasS.length - 2 * stride;
  let sumS2 = 0;
  for (let k = 0; k < pairs; k++) {
    sumS2 += (biasS[k + 2 * stride] - 2 * biasS[k + stride] + biasS[k]) ** 2;
  }
  return Math.sqrt(sumS2 / (2 * pairs)) / (stride * stepS);
}

/** The phase walk, the correlated frequency noise and the ageing add as variances. */
function expectedDeviation(clock: ClockSettings, stepS: number, tauS: number): number {
  const walk = clock.phaseWalkNs ** 2 / (stepS * tauS);
  // σ² (2x − 3 + 4e⁻ˣ − e⁻²ˣ)/x², in a form that does not cancel.
  const x = tauS / clock.correlationTimeS;
  const correlated =
    clock.frequencyNoiseNsps ** 2 * x * (8 * decayIntegral(3, 2 * x) - 4 * decayIntegral(3, x));
  const ageing = (clock.driftRateNsps2 * tauS) ** 2 / 2;
  return Math.sqrt(walk + correlated + ageing) * SECONDS_PER_NANOSECOND;
}
