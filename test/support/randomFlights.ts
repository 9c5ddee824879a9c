import { ELLIPSE_CHI_SQUARED } from '@shared/geodesy/errorEllipse';
import { suspectsOf } from '@shared/insight/rejections';
import { estimationErrors, lengthAt, positionNeesAt } from '@shared/run/estimationErrors';
import { MeasurementKind } from '@shared/run/receiver';
import { solveEach } from '../../src/main/analysis/computeRun';
import { RandomStream } from '../../src/main/sim/random';
import { planRun } from '../../src/main/service/runPlan';
import { builtInScenario } from '../../src/main/service/scenarios';
import { simulate } from '../../src/main/sim/simulate';

const G_MPS2 = 9.81;
const METRES_PER_DEGREE = 111_200;
const LONGEST_OUTAGE_S = 1200;

/**
 * A flight with no faults, anywhere under 24 satellites: legs in any direction at changing speeds and
 * heights, turns of up to 9 g, and up to two outages of up to 20 minutes. It hears the sky before,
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
  const place = { latDeg: between(-70, 70), lonDeg: between(-160, 160) };
  const waypoints = [{ ...place, speedMps: cruiseMps, heightM: 5000 }];
  for (let flownS = 0; flownS < 1.3 * untilS;) {
    // A shorter leg could end inside the circle of the turn that starts it.
    const legS = 2 * turnS + logBetween(5, 300);
    const legDeg = (legS * cruiseMps) / METRES_PER_DEGREE;
    const bearingRad = between(0, 2 * Math.PI);
    place.latDeg += legDeg * Math.cos(bearingRad);
    place.lonDeg += (legDeg * Math.sin(bearingRad)) / Math.cos((place.latDeg * Math.PI) / 180);
    const speedMps = cruiseMps * between(0.8, 1.2);
    waypoints.push({ ...place, speedMps, heightM: between(4000, 6000) });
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
  const { recording, truth } = simulate(scenario);
  const solutions = solveEach(recording, filters, () => {}).map((solution) => {
    const errorsM = estimationErrors(recording.earth, truth.states, solution.states).positionM;
    return {
      ...solution,
      isInsideEllipse: (k) => isInsideEllipse(errorsM, solution.positionCovarianceM2, k),
      lengthsM: (epochs) => epochs.map((k) => lengthAt(errorsM, k)),
      sigmasOut: (k) => Math.sqrt(positionNeesAt(errorsM, solution.positionCovarianceM2, k)),
      suspects: suspectsOf(recording, solution.residuals).map(({ source }) => source),
    };
  });
  return { recording, solutions };
}

export function rangesAt({ measurements: { firstOfEpoch, kind, value } }, epoch) {
  const first = firstOfEpoch[epoch];
  return value
    .subarray(first, firstOfEpoch[epoch + 1])
    .filter((each, i) => kind[first + i] === MeasurementKind.range && !Number.isNaN(each)).length;
}

function isInsideEllipse({ north, east }, { northNorth, northEast, eastEast }, k) {
  const weighted =
    eastEast[k] * north[k] ** 2 -
    2 * northEast[k] * north[k] * east[k] +
    northNorth[k] * east[k] ** 2;
  return weighted < ELLIPSE_CHI_SQUARED * (northNorth[k] * eastEast[k] - northEast[k] ** 2);
}
