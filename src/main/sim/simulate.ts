import { headOf } from '@shared/columns';
import { coordinatedAttitude } from '@shared/run/attitude';
import { makeChannel } from '@shared/run/channels';
import type { AlmanacOrbits, Receiver } from '@shared/run/receiver';
import type { KnownEvents, UnsolvedRun } from '@shared/run/run';
import type { Reference } from '@shared/run/trajectory';
import type { Scenario } from '@shared/scenario/scenario';
import { gpsSecondsAt } from '@shared/time/gpsTime';
import { startMsOf } from '@shared/time/utc';
import { satellitesOf, skyOf } from '../gnss/skyTable';
import { FIT_INTERVAL_EPOCHS, fitPass, RECEIVER, simulateClock, withBroadcastError } from './clock';
import { describeFaults, stickAltimeter, withClockRamps } from './faults';
import { epochsUntil, flightOf, plannedDurationS } from './flight';
import { dataSheetOf, initialEstimateOf } from './priors';
import { almanacCorrections, observe, scheduleOf, type Environment } from './receiver';
import { simulateAltimeter, simulateGyro } from './sensors';
import { meanAtmosphere } from './trueAtmosphere';

const NO_EPOCHS = new Float64Array(0);
const L1_CA = '1C';

export interface Simulation extends UnsolvedRun {
  receivers: [Receiver & { orbits: AlmanacOrbits }];
  path: Reference;
  truth: Reference;
  knownEvents: KnownEvents;
}

/**
 * Flies the scenario and records it. With `untilS` the flight goes on to the end of the clock fits'
 * interval and no further, which makes a shortened run exactly the start of the full one.
 */
export function simulate(scenario: Scenario): Simulation {
  const { earth, faults, seed, startUtc } = scenario;
  const wantedEpochs = epochsUntil(scenario);
  const intervals = Math.ceil(wantedEpochs / FIT_INTERVAL_EPOCHS);
  const flight = flightOf(scenario, intervals * FIT_INTERVAL_EPOCHS);
  const flownS = flight.timeS;
  const satellites = satellitesOf(scenario, flownS[flownS.length - 1], plannedDurationS(scenario));
  const sky = skyOf(satellites, scenario.receiver.maskDeg);
  const { slots, passes } = scheduleOf(scenario, sky, flight);

  // A satellite that never rises needs no clock.
  const healthyClocks = satellites.map(({ id }, i) =>
    simulateClock(scenario.satelliteClocks, passes[i].length > 0 ? flownS : NO_EPOCHS, seed, id),
  );
  const altimeter = simulateAltimeter(scenario.altimeter, flight, seed);
  stickAltimeter(altimeter.readingM, faults, flownS);
  const environment: Environment = {
    flight,
    satellites: satellites.map(({ id, trueOrbit }, i) => {
      const clock = withBroadcastError(healthyClocks[i], id, scenario, flownS);
      return { orbit: trueOrbit, clock: withClockRamps(clock, id, faults, flownS) };
    }),
    receiverClock: simulateClock(scenario.receiverClock, flownS, seed, RECEIVER),
    altimeterReadingM: altimeter.readingM,
  };
  const almanac = satellites.map(({ id, almanacOrbit }, i) => ({
    id,
    orbit: almanacOrbit,
    clockFits: passes[i].flatMap((pass) => fitPass(flownS, healthyClocks[i].biasM, pass)),
  }));

  const epochs = Math.min(wantedEpochs, flownS.length);
  const truth = truthOf(environment, altimeter.biasM, epochs);
  const { timeS } = truth;
  const { observations, altitudeM } = observe(scenario, environment, slots.slice(0, epochs));
  const gyroRadps = scenario.gyro && simulateGyro(scenario.gyro, flight, seed);
  const rover: Simulation['receivers'][0] = {
    role: 'rover',
    timeS,
    isSequential: scenario.receiver.channels === 'one',
    signals: satellites.map(({ id }) => ({ satellite: id, code: L1_CA })),
    observations,
    corrections: almanacCorrections(timeS, observations, almanac),
    orbits: { kind: 'almanac', satellites: almanac },
    atmosphere: meanAtmosphere(scenario),
    altitudeM,
    ...(gyroRadps && { turnRateRadps: gyroRadps.slice(0, epochs) }),
    initialEstimate: initialEstimateOf(scenario, flight.track, environment.receiverClock),
    restarts: [],
    dataSheet: dataSheetOf(scenario),
  };

  const lastS = timeS[epochs - 1];
  const clockRamps = faults.clockRamps.filter((ramp) => almanac.some(({ id }) => id === ramp.id));
  return {
    provenance: { name: scenario.name, scenario, files: [], notes: [] },
    earth,
    startGpsS: gpsSecondsAt(startMsOf(scenario)),
    ...(startUtc && { startUtc }),
    timeS,
    path: truth,
    receivers: [rover],
    sky: { ...sky, visibility: 'predicted' },
    truth,
    knownEvents: {
      waypointTimesS: flight.waypointTimesS.filter((passedS) => passedS <= lastS),
      phaseEndsS: scenario.phaseEndsS,
      faults: describeFaults({ ...faults, clockRamps }, lastS),
    },
  };
}

function truthOf(
  { flight, receiverClock }: Environment,
  altimeterBiasM: Float64Array,
  epochs: number,
): Reference {
  const timeS = flight.timeS.slice(0, epochs);
  const track = headOf(flight.track, epochs);
  return {
    name: 'truth',
    timeS,
    track,
    attitude: coordinatedAttitude(timeS, track),
    channels: [
      makeChannel('clockBiasM', receiverClock.biasM.slice(0, epochs)),
      makeChannel('clockDriftMps', receiverClock.driftMps.slice(0, epochs)),
      makeChannel('altimeterBiasM', altimeterBiasM.slice(0, epochs)),
    ],
  };
}
