import { floorIndex } from '@shared/numbers';
import { headOf } from '@shared/run/columns';
import type { Recording } from '@shared/run/recording';
import type { Run, Truth } from '@shared/run/run';
import type { Scenario } from '@shared/scenario/scenario';
import { fitClock } from '../gnss/clockFit';
import { simulateAltimeter } from './altimeter';
import { withBroadcastError } from './broadcastError';
import { RECEIVER, simulateClock } from './clock';
import { dataSheetOf } from './dataSheet';
import { describeFaults, stickAltimeter, withClockRamps } from './faults';
import { flightOf } from './flight';
import { simulateGyro } from './gyro';
import { initialEstimateOf } from './initialEstimate';
import { satellitesOf, skyOf } from './orbits';
import { measure, type World } from './receiver';
import { scheduleOf } from './schedule';
import { meanAtmosphere } from './trueAtmosphere';

const NEVER = new Float64Array(0);

export type Simulation = Pick<Run, 'recording' | 'sky'> & { truth: Truth };

/**
 * Flies the scenario and records it. The whole route is flown even with `untilS`, because the
 * clock fits span whole passes: a shortened run is then exactly the start of the full one.
 */
export function simulate(scenario: Scenario): Simulation {
  const { earth, faults, seed } = scenario;
  const flight = flightOf(scenario);
  const { timeS } = flight;
  const satellites = satellitesOf(scenario, timeS[timeS.length - 1]);
  const sky = skyOf(satellites, scenario.receiver.maskDeg);
  const { sources, passes } = scheduleOf(scenario, sky, flight);
  // A satellite that never rises needs no clock.
  const soundClocks = satellites.map(({ id }, i) =>
    simulateClock(scenario.satelliteClocks, passes[i].length > 0 ? timeS : NEVER, seed, id),
  );
  const world: World = {
    flight,
    satellites: satellites.map(({ id, trueOrbit }, i) => ({
      orbit: trueOrbit,
      clock: withClockRamps(
        withBroadcastError(soundClocks[i], id, scenario, timeS),
        id,
        faults,
        timeS,
      ),
    })),
    receiverClock: simulateClock(scenario.receiverClock, timeS, seed, RECEIVER),
    altimeter: simulateAltimeter(scenario.altimeter, flight, seed),
    gyroReadingRadps: scenario.gyro && simulateGyro(scenario.gyro, flight, seed),
  };
  stickAltimeter(world.altimeter.readingM, faults, timeS);

  const epochs = floorIndex(timeS, scenario.untilS ?? Infinity) + 1;
  const biases = {
    clockBiasM: world.receiverClock.biasM,
    clockDriftMps: world.receiverClock.driftMps,
    altimeterBiasM: world.altimeter.biasM,
  };
  const states = headOf({ ...flight.track, ...biases }, epochs);
  const recording: Recording = {
    timeS: timeS.slice(0, epochs),
    measurements: measure(scenario, world, sources.slice(0, epochs)),
    earth,
    satellites: satellites.map(({ id, almanacOrbit }, i) => ({
      id,
      orbit: almanacOrbit,
      clockFits: passes[i].map((pass) => fitClock(timeS, soundClocks[i].biasM, pass)),
    })),
    atmosphere: meanAtmosphere(scenario),
    initialEstimate: initialEstimateOf(scenario, states),
    dataSheet: dataSheetOf(scenario),
  };
  const lastS = timeS[epochs - 1];
  const waypointTimesS = flight.waypointTimesS.filter((passedS) => passedS <= lastS);
  return {
    recording,
    truth: { states, waypointTimesS, faults: describeFaults(faults, lastS) },
    sky,
  };
}
