import { LevelFrame } from '@shared/geodesy/levelFrame';
import { vector } from '@shared/geodesy/vector';
import {
  MeasurementKind,
  NO_SATELLITE,
  type CircularOrbit,
  type Measurements,
} from '@shared/run/recording';
import { placeOnTrack, readVelocityNed } from '@shared/run/track';
import type { Scenario } from '@shared/scenario/scenario';
import { SignalPath } from '../gnss/signalPath';
import type { Altimeter } from './altimeter';
import type { ClockError } from './clock';
import { isDuring } from './faults';
import type { Flight } from './flight';
import { RandomStream } from './random';
import { TrueAtmosphere } from './trueAtmosphere';

/** All that is true while the receiver listens. */
export interface World {
  flight: Flight;
  satellites: { orbit: CircularOrbit; clock: ClockError }[];
  receiverClock: ClockError;
  altimeter: Altimeter;
  gyroReadingRadps?: Float64Array;
}

/**
 * A range and a range rate in each satellite's slot, a height in the altimeter's (3.6, 5.3, 5.4).
 * A gyro needs no slot, and is read after each.
 */
export function measure(scenario: Scenario, world: World, slots: Int16Array): Measurements {
  const { receiver, faults, seed } = scenario;
  const { timeS, track } = world.flight;
  const atmosphere = new TrueAtmosphere(scenario, timeS);
  const rangeNoise = new RandomStream(seed, 'range noise');
  const rangeRateNoise = new RandomStream(seed, 'range rate noise');
  const losses = new RandomStream(seed, 'lost slots');
  const frame = new LevelFrame(scenario.earth);
  const velocityMps = vector();
  const path = new SignalPath();

  const measurements = layOutMeasurements(slots, world.gyroReadingRadps !== undefined);
  const { firstOfEpoch, value } = measurements;
  for (let epoch = 0; epoch < slots.length; epoch++) {
    const first = firstOfEpoch[epoch];
    const isAltimeter = slots[epoch] === NO_SATELLITE;
    if (isAltimeter) {
      value[first] = world.altimeter.readingM[epoch];
    } else {
      const { orbit, clock } = world.satellites[slots[epoch]];
      placeOnTrack(frame, track, epoch);
      path.trace(orbit, timeS[epoch], frame, readVelocityNed(velocityMps, track, epoch));
      value[first] =
        path.rangeM +
        (world.receiverClock.biasM[epoch] - clock.biasM[epoch]) +
        atmosphere.drawDelayM(epoch, frame, path.sinElevation) +
        receiver.rangeNoiseM * rangeNoise.normal();
      value[first + 1] =
        path.rangeRateMps +
        (world.receiverClock.driftMps[epoch] - clock.driftMps[epoch]) +
        receiver.rangeRateNoiseMps * rangeRateNoise.normal();
    }

    // A lost slot draws its noise too, so that the loss rate leaves the other slots as they were.
    const lossRate = isAltimeter ? receiver.altimeterLossRate : receiver.satelliteLossRate;
    const isOut = !isAltimeter && faults.outages.some((outage) => isDuring(outage, timeS[epoch]));
    const end = firstOfEpoch[epoch + 1];
    if (losses.uniform() < lossRate || isOut) value.fill(NaN, first, end);
    if (world.gyroReadingRadps) value[end - 1] = world.gyroReadingRadps[epoch];
  }
  return measurements;
}

function layOutMeasurements(slots: Int16Array, hasGyro: boolean): Measurements {
  const firstOfEpoch = new Uint32Array(slots.length + 1);
  const kinds: number[] = [];
  const satellites: number[] = [];
  slots.forEach((satellite, epoch) => {
    if (satellite === NO_SATELLITE) kinds.push(MeasurementKind.altitude);
    else kinds.push(MeasurementKind.range, MeasurementKind.rangeRate);
    while (satellites.length < kinds.length) satellites.push(satellite);
    if (hasGyro) {
      kinds.push(MeasurementKind.turnRate);
      satellites.push(NO_SATELLITE);
    }
    firstOfEpoch[epoch + 1] = kinds.length;
  });
  return {
    firstOfEpoch,
    kind: Uint8Array.from(kinds),
    satellite: Int16Array.from(satellites),
    value: new Float64Array(kinds.length),
  };
}
