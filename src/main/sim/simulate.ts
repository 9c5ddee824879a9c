import { headOf } from '@shared/columns';
import type { Recording } from '@shared/run/receiver';
import type { Run, Truth } from '@shared/run/run';
import type { Scenario } from '@shared/scenario/scenario';
import { simulateAltimeter } from './altimeter';
import { withBroadcastError } from './broadcastError';
import { RECEIVER, simulateClock } from './clock';
import { FIT_INTERVAL_EPOCHS, fitPass } from './clockFits';
import { dataSheetOf } from './dataSheet';
import { describeFaults, stickAltimeter, withClockRamps } from './faults';
import { epochsUntil, flightOf, plannedDurationS } from './flight';
import { simulateGyro } from './gyro';
import { initialEstimateOf } from './initialEstimate';
import { satellitesOf, skyOf } from '../gnss/constellation';
import { measure, type World } from './receiver';
import { scheduleOf } from './schedule';
import { meanAtmosphere } from './trueAtmosphere';

const NEVER = new Float64Array(0);

export type Simulation = Pick<Run, 'recording' | 'sky'> & { truth: Truth };

/**
 * Flies the scenario and records it. With `untilS` the flight goes on to the end of the clock fits'
 * interval and no further, which makes a shortened run exactly the start of the full one.
 */
export function simulate(scenario: Scenario): Simulation {
  const { earth, faults, seed } = scenario;
  const wantedEpochs = epochsUntil(scenario);
  const intervals = Math.ceil(wantedEpochs / FIT_INTERVAL_EPOCHS);
  const flight = flightOf(scenario, intervals * FIT_INTERVAL_EPOCHS);
  const { timeS } = flight;
  const satellites = satellitesOf(scenario, timeS[timeS.length - 1], plannedDurationS(scenario));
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

  const epochs = Math.min(wantedEpochs, timeS.length);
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
      clockFits: passes[i].flatMap((pass) => fitPass(timeS, soundClocks[i].biasM, pass)),
    })),
    atmosphere: meanAtmosphere(scenario),
    initialEstimate: initialEstimateOf(scenario, states),
    dataSheet: dataSheetOf(scenario),
  };
  const lastS = timeS[epochs - 1];
  const waypointTimesS = flight.waypointTimesS.filter((passedS) => passedS <= lastS);
  const clockRamps = faults.clockRamps.filter((ramp) =>
    satellites.some(({ id }) => id === ramp.id),
  );
  return {
    recording,
    truth: { states, waypointTimesS, faults: describeFaults({ ...faults, clockRamps }, lastS) },
    sky,
  };
}
