/**
 * The simulated receiver: which satellites it tracks at each epoch, and what it observes of them
 * (Kruczynski 3.6, 5.3 and 5.4).
 *
 *   pseudorange       P = ρ + b − bₛ + I + T + noise
 *   pseudorange rate  Ṗ = ρ̇ + ḃ − ḃₛ + noise
 *
 * Here ρ is the geometric range, b and bₛ are the clock errors of the receiver and of the satellite
 * in metres, and I and T are the delays of the ionosphere and the troposphere.
 */
import { emptyColumn } from '@shared/columns';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { placeOnTrack, readVelocityNed, type Flight } from '@shared/geodesy/track';
import { vector } from '@shared/geodesy/vector';
import type { AlmanacSatellite, Corrections, Observations, Orbit } from '@shared/run/receiver';
import type { Scenario } from '@shared/scenario/scenario';
import { satellitesInView, type Sky } from '@shared/sky/sky';
import { clockFitAt } from '../gnss/clockFit';
import { SignalPath } from '../gnss/signalPath';
import type { ClockError } from './clock';
import { isDuring } from './faults';
import { RandomStream } from './random';
import { TrueAtmosphere } from './trueAtmosphere';

/** What the receiver listens to at one epoch. */
interface Slot {
  /** These are indices into the sky's satellites. */
  satellites: readonly number[];
  readsAltimeter: boolean;
}

export interface Schedule {
  /** There is one for each epoch. */
  slots: Slot[];
  /** For each satellite, and each time that it comes into view, the epochs at which it is tracked. */
  passes: number[][][];
}

/**
 * A cycle visits each satellite that is in view at its start, and then the altimeter. With one channel
 * each of them takes an epoch, and otherwise they share one.
 */
export function scheduleOf({ earth, receiver }: Scenario, sky: Sky, flight: Flight): Schedule {
  const { timeS, track } = flight;
  const isSequential = receiver.channels === 'one';
  const slots: Slot[] = [];
  const passes = sky.satellites.map((): number[][] => []);
  const observer = new LevelFrame(earth);

  let previousCycle: number[] = [];
  while (slots.length < timeS.length) {
    const start = slots.length;
    const inView = satellitesInView(sky, placeOnTrack(observer, track, start), timeS[start]);
    const cycle = inView.map(({ satellite }) => satellite);
    if (isSequential) cycle.splice(timeS.length - start);
    for (const satellite of cycle) {
      if (!previousCycle.includes(satellite)) passes[satellite].push([]);
      passes[satellite].at(-1)?.push(slots.length);
      if (isSequential) slots.push({ satellites: [satellite], readsAltimeter: false });
    }
    if (slots.length < timeS.length) {
      slots.push({ satellites: isSequential ? [] : cycle, readsAltimeter: true });
    }
    previousCycle = cycle;
  }
  return { slots, passes };
}

/** The true state of everything that the receiver observes, at every epoch. */
export interface Environment {
  flight: Flight;
  satellites: { orbit: Orbit; clock: ClockError }[];
  receiverClock: ClockError;
  altimeterReadingM: Float64Array;
}

/**
 * Each satellite has one signal, so an index into the sky's satellites is one into the signals too.
 */
export function observe(
  scenario: Scenario,
  { flight, satellites, receiverClock, altimeterReadingM }: Environment,
  slots: Slot[],
): { observations: Observations; altitudeM: Float64Array } {
  const { receiver, faults, seed } = scenario;
  const { timeS, track } = flight;
  const atmosphere = new TrueAtmosphere(scenario, timeS);
  const pseudorangeNoise = new RandomStream(seed, 'range noise');
  const rateNoise = new RandomStream(seed, 'range rate noise');
  const losses = new RandomStream(seed, 'lost slots');
  const frame = new LevelFrame(scenario.earth);
  const velocityMps = vector();
  const path = new SignalPath();

  const observations = emptyObservations(slots);
  const { firstOfEpoch, signal, pseudorangeM, pseudorangeRateMps } = observations;
  const altitudeM = emptyColumn(slots.length);
  let row = 0;
  for (let epoch = 0; epoch < slots.length; epoch++) {
    placeOnTrack(frame, track, epoch);
    readVelocityNed(velocityMps, track, epoch);
    const isOut = faults.outages.some((outage) => isDuring(outage, timeS[epoch]));
    for (const satellite of slots[epoch].satellites) {
      const { orbit, clock } = satellites[satellite];
      path.trace(orbit, timeS[epoch], frame, velocityMps);
      signal[row] = satellite;
      pseudorangeM[row] =
        path.rangeM +
        (receiverClock.biasM[epoch] - clock.biasM[epoch]) +
        atmosphere.drawDelayM(epoch, frame, path.sinElevation) +
        receiver.rangeNoiseM * pseudorangeNoise.normal();
      pseudorangeRateMps[row] =
        path.rangeRateMps +
        (receiverClock.driftMps[epoch] - clock.driftMps[epoch]) +
        receiver.rangeRateNoiseMps * rateNoise.normal();
      // Noise is drawn for a lost signal too, so that changing the loss rate changes no other draw.
      if (losses.uniform() < receiver.satelliteLossRate || isOut) {
        pseudorangeM[row] = NaN;
        pseudorangeRateMps[row] = NaN;
      }
      row++;
    }
    firstOfEpoch[epoch + 1] = row;
    if (slots[epoch].readsAltimeter && losses.uniform() >= receiver.altimeterLossRate) {
      altitudeM[epoch] = altimeterReadingM[epoch];
    }
  }
  return { observations, altitudeM };
}

/** Every status is `valid`, which is 0. */
function emptyObservations(slots: Slot[]): Observations {
  const rows = slots.reduce((sum, { satellites }) => sum + satellites.length, 0);
  return {
    firstOfEpoch: new Uint32Array(slots.length + 1),
    signal: new Int16Array(rows),
    pseudorangeM: new Float64Array(rows),
    pseudorangeRateMps: new Float64Array(rows),
    status: new Uint8Array(rows),
    rateStatus: new Uint8Array(rows),
  };
}

/**
 * The satellites' clock errors as the almanac has them. The filters model the atmosphere
 * themselves.
 */
export function almanacCorrections(
  timeS: Float64Array,
  { firstOfEpoch, signal }: Pick<Observations, 'firstOfEpoch' | 'signal'>,
  almanac: AlmanacSatellite[],
): Corrections {
  const satelliteClock = new Float64Array(signal.length);
  const pseudorangeRateMps = new Float64Array(signal.length);
  for (let epoch = 0; epoch < timeS.length; epoch++) {
    for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
      const fit = clockFitAt(almanac[signal[row]].clockFits, timeS[epoch]);
      satelliteClock[row] = fit.biasM + fit.driftMps * (timeS[epoch] - fit.startS);
      pseudorangeRateMps[row] = fit.driftMps;
    }
  }
  return { pseudorangeM: { satelliteClock }, pseudorangeRateMps };
}
