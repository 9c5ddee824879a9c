import { ELLIPSE_CHI_SQUARED } from '@shared/geodesy/errorEllipse';
import { exclusionsOf } from '@shared/insight/rejections';
import {
  estimationErrors,
  horizontalNeesAt,
  lengthAt,
  positionNeesAt,
} from '@shared/run/estimationErrors';
import { validPseudorangeCounts } from '@shared/run/receiver';
import { Usage } from '@shared/run/solution';
import { runFilters } from '../../src/main/analysis/computeRun';
import { planRun } from '../../src/main/service/runPlan';
import { builtInScenario } from '../../src/main/service/scenarios';
import { RandomStream } from '../../src/main/sim/random';
import { simulate } from '../../src/main/sim/simulate';

const G_MPS2 = 9.81;
const METRES_PER_DEGREE = 111_200;
const LONGEST_OUTAGE_S = 1200;

/**
 * A flight with no faults, anywhere under 24 satellites: legs in any direction at changing speeds and
 * heights, turns of up to 9 g, and up to two outages of up to 20 minutes. It tracks satellites before,
 * between and after them.
 */
export function randomFlight(seed: number, receiver: string, ...assignments: string[]) {
  const random = new RandomStream(seed, 'flight');
  const between = (low: number, high: number) => low + (high - low) * random.uniform();
  const logBetween = (low: number, high: number) => low * (high / low) ** random.uniform();

  const outages = [];
  let untilS = between(5, 100);
  for (let count = Math.floor(between(0, 3)); count > 0; count--) {
    const isLong = random.uniform() < 0.3;
    const durationS = isLong ? between(300, LONGEST_OUTAGE_S) : logBetween(1, 300);
    outages.push({ startS: untilS, durationS });
    untilS += durationS + logBetween(2, 100);
  }
  untilS += 60;

  const cruiseMps = between(40, 400);
  const lateralMps2 = G_MPS2 * (random.uniform() < 0.5 ? between(4, 9) : between(0.5, 4));
  const turnS = (Math.PI * cruiseMps) / lateralMps2;
  const position = { latDeg: between(-70, 70), lonDeg: between(-160, 160) };
  const waypoints = [{ ...position, speedMps: cruiseMps, heightM: 5000 }];
  for (let flownS = 0; flownS < 1.3 * untilS;) {
    // A shorter leg could end inside the circle of the turn that starts it.
    const legS = 2 * turnS + logBetween(5, 300);
    const legDeg = (legS * cruiseMps) / METRES_PER_DEGREE;
    const bearingRad = between(0, 2 * Math.PI);
    position.latDeg += legDeg * Math.cos(bearingRad);
    position.lonDeg +=
      (legDeg * Math.sin(bearingRad)) / Math.cos((position.latDeg * Math.PI) / 180);
    const speedMps = cruiseMps * between(0.8, 1.2);
    waypoints.push({ ...position, speedMps, heightM: between(4000, 6000) });
    flownS += legS;
  }
  const aircraft = { maxLateralAccelerationMps2: lateralMps2, turnGainPerS: logBetween(0.2, 2) };

  return planRun(builtInScenario(), {
    seed,
    sky: 'gps-24',
    receiver,
    assignments: [
      `path.waypoints=${JSON.stringify(waypoints)}`,
      `aircraft=${JSON.stringify(aircraft)}`,
      `faults.outages=${JSON.stringify(outages)}`,
      'phaseEndsS=[]',
      `untilS=${untilS}`,
      ...assignments,
    ],
  }).scenario;
}

/** Each solution comes with ways to measure it against the truth. */
export function fly(scenario, filters = ['least-squares', 'imm', 'smoother']) {
  const simulation = simulate(scenario);
  const {
    earth,
    truth,
    receivers: [receiver],
  } = simulation;
  const solutions = runFilters(simulation, filters).map((solution) => {
    const { track, positionCovarianceM2, innovations } = solution;
    const errorsM = estimationErrors(earth, truth.track, track).positionM;
    const usages = Object.values(innovations).flatMap(({ usage }) => [...usage]);
    return {
      ...solution,
      isInsideEllipse: (k) =>
        horizontalNeesAt(errorsM, positionCovarianceM2, k) < ELLIPSE_CHI_SQUARED,
      lengthsM: (epochs) => epochs.map((k) => lengthAt(errorsM, k)),
      sigmasOut: (k) => Math.sqrt(positionNeesAt(errorsM, positionCovarianceM2, k)),
      rejections: usages.filter((usage) => usage === Usage.rejected).length,
      excluded: exclusionsOf(receiver, innovations).map(({ source }) => source),
    };
  });
  const epochs = [...receiver.timeS.keys()];
  return { epochs, tracked: validPseudorangeCounts(receiver.observations), solutions };
}
