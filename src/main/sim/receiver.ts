import { LevelFrame } from '@shared/geodesy/levelFrame';
import { vector } from '@shared/geodesy/vector';
import { MeasurementKind, NO_SATELLITE, type Orbit, type Measurements } from '@shared/run/receiver';
import { placeOnTrack, readVelocityNed, type Flight } from '@shared/geodesy/track';
import type { Scenario } from '@shared/scenario/scenario';
import { SignalPath } from '../gnss/signalPath';
import type { Altimeter } from './altimeter';
import type { ClockError } from './clock';
import { isDuring } from './faults';
import { RandomStream } from './random';
import type { Schedule } from './schedule';
import { TrueAtmosphere } from './trueAtmosphere';

/** All that is true while the receiver listens. */
export interface World {
  flight: Flight;
  satellites: { orbit: Orbit; clock: ClockError }[];
  receiverClock: ClockError;
  altimeter: Altimeter;
  gyroReadingRadps?: Float64Array;
}

/**
 * A range and a range rate of each satellite that is heard, and a height of the altimeter (3.6, 5.3,
 * 5.4). A gyro needs no slot, and is read at the end of every epoch.
 */
export function measure(
  scenario: Scenario,
  world: World,
  sources: Schedule['sources'],
): Measurements {
  const { receiver, faults, seed } = scenario;
  const { timeS, track } = world.flight;
  const atmosphere = new TrueAtmosphere(scenario, timeS);
  const rangeNoise = new RandomStream(seed, 'range noise');
  const rangeRateNoise = new RandomStream(seed, 'range rate noise');
  const losses = new RandomStream(seed, 'lost slots');
  const frame = new LevelFrame(scenario.earth);
  const velocityMps = vector();
  const path = new SignalPath();

  const measurements = layOutMeasurements(sources, world.gyroReadingRadps !== undefined);
  const { firstOfEpoch, value } = measurements;
  const hearSatellite = (satellite: number, epoch: number, index: number): void => {
    const { orbit, clock } = world.satellites[satellite];
    path.trace(orbit, timeS[epoch], frame, velocityMps);
    value[index] =
      path.rangeM +
      (world.receiverClock.biasM[epoch] - clock.biasM[epoch]) +
      atmosphere.drawDelayM(epoch, frame, path.sinElevation) +
      receiver.rangeNoiseM * rangeNoise.normal();
    value[index + 1] =
      path.rangeRateMps +
      (world.receiverClock.driftMps[epoch] - clock.driftMps[epoch]) +
      receiver.rangeRateNoiseMps * rangeRateNoise.normal();
  };

  for (let epoch = 0; epoch < sources.length; epoch++) {
    placeOnTrack(frame, track, epoch);
    readVelocityNed(velocityMps, track, epoch);
    const isOut = faults.outages.some((outage) => isDuring(outage, timeS[epoch]));
    let index = firstOfEpoch[epoch];
    for (const source of sources[epoch]) {
      if (source === NO_SATELLITE) {
        const isLost = losses.uniform() < receiver.altimeterLossRate;
        value[index++] = isLost ? NaN : world.altimeter.readingM[epoch];
        continue;
      }
      // A lost slot draws its noise too, so that the loss rate leaves the other slots as they were.
      hearSatellite(source, epoch, index);
      if (losses.uniform() < receiver.satelliteLossRate || isOut) value.fill(NaN, index, index + 2);
      index += 2;
    }
    if (world.gyroReadingRadps) value[index] = world.gyroReadingRadps[epoch];
  }
  return measurements;
}

function layOutMeasurements(sources: Schedule['sources'], hasGyro: boolean): Measurements {
  const firstOfEpoch = new Uint32Array(sources.length + 1);
  const kinds: number[] = [];
  const satellites: number[] = [];
  sources.forEach((heard, epoch) => {
    for (const source of heard) {
      if (source === NO_SATELLITE) kinds.push(MeasurementKind.altitude);
      else kinds.push(MeasurementKind.range, MeasurementKind.rangeRate);
      while (satellites.length < kinds.length) satellites.push(source);
    }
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
