/** Hard turns and long outages, with nothing at fault. PELORUS_FLIGHTS sets how many of each kind. */
import { CholeskyDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { MeasurementKind } from '@shared/run/receiver';
import { Usage, unsmoothedOf } from '@shared/run/solution';
import { placeOnTrack } from '@shared/geodesy/track';
import { satellitesInView } from '@shared/sky/sky';
import { solveEach } from '../../../src/main/analysis/computeRun';
import { planRun } from '../../../src/main/service/runPlan';
import { builtInScenario } from '../../../src/main/service/scenarios';
import { simulate } from '../../../src/main/sim/simulate';
import { mean, range, rms } from '../../support/maths';
import { fly, randomFlight, rangesAt } from '../../support/randomFlights';
import { route } from '../../support/scenarios';

const FLIGHTS = Number(process.env.PELORUS_FLIGHTS ?? 5);

function isPositiveDefinite(p, k) {
  return new CholeskyDecomposition([
    [p.northNorth[k], p.northEast[k], p.northDown[k]],
    [p.northEast[k], p.eastEast[k], p.eastDown[k]],
    [p.northDown[k], p.eastDown[k], p.downDown[k]],
  ]).isPositiveDefinite();
}

/** The study's receiver starts from an exact velocity, so the first epoch is passed over. */
function expectSoundCovariances(solution, epochs) {
  expect(solution.divergence).toBeNull();
  expect(unsmoothedOf(solution)).toBeUndefined();
  const unsound = range(1, epochs - 1).filter(
    (k) =>
      !isPositiveDefinite(solution.positionCovarianceM2, k) ||
      !isPositiveDefinite(solution.velocityCovarianceM2ps2, k) ||
      !Object.values(solution.biasSigmas).every((sigmas) => sigmas[k] > 0),
  );
  expect(unsound, solution.filter).toEqual([]);
}

const KINDS = [
  ['present-day'],
  ['cheap'],
  ['ideal'],
  ['present-day', 'receiver.slotS=5'],
  ['present-day', 'gyro={}'],
  [
    'present-day',
    'aircraft.maxClimbRateMps=150',
    'aircraft.climbGainPerS=0.5',
    'aircraft.climbTimeConstantS=1',
  ],
];

describe.each(KINDS.map((kind, i) => ({ kind, title: kind.join(' '), first: 1000 * i + 1 })))(
  '$title',
  ({ kind, first }) => {
    test.each(range(first, first + FLIGHTS - 1))('random flight %i', (seed) => {
      const { recording, solutions } = fly(randomFlight(seed, ...kind));
      const [leastSquares, ...ours] = solutions;
      const sixHeard = [...recording.timeS.keys()].filter((k) => rangesAt(recording, k) >= 6);
      const baselineM = leastSquares.lengthsM(sixHeard);
      for (const solution of ours) {
        expectSoundCovariances(solution, recording.timeS.length);
        expect(solution.suspects).toEqual([]);
        if (sixHeard.length === 0) continue;
        const lengthsM = solution.lengthsM(sixHeard);
        expect(rms(lengthsM)).toBeLessThan(1.5 * rms(baselineM) + 1);
        expect(Math.max(...lengthsM)).toBeLessThan(1.5 * Math.max(...baselineM) + 2);
        expect(Math.max(...sixHeard.map(solution.sigmasOut))).toBeLessThan(6);
      }
    });
  },
);

test.each(range(1, FLIGHTS))('random flight %i with one channel', (seed) => {
  const { recording, solutions } = fly(randomFlight(seed, 'study'));
  const [leastSquares, ...ours] = solutions;
  const fixed = [...recording.timeS.keys()].filter((k) => leastSquares.noFix[k] === 0);
  for (const solution of ours) {
    expectSoundCovariances(solution, recording.timeS.length);
    expect(rms(solution.lengthsM(fixed))).toBeLessThan(2 * rms(leastSquares.lengthsM(fixed)));
  }
});

/** A corner about every 90 s. */
function zigzag(...assignments) {
  const corners = range(0, 16).map((i) => [50 + 0.15 * (i % 2), 10 + 0.2 * i]);
  return planRun(builtInScenario(), {
    sky: 'gps-24',
    receiver: 'present-day',
    assignments: [route(...corners), ...assignments],
  }).scenario;
}

const turnsOf = (g) => `aircraft={"maxLateralAccelerationMps2":${9.81 * g},"turnGainPerS":1}`;

test.each([4, 9])('turns of %i g are followed, and nothing is rejected', (g) => {
  const { recording, solutions } = fly(zigzag(turnsOf(g), 'untilS=300'));
  const [leastSquares, ...ours] = solutions;
  const epochs = [...recording.timeS.keys()];
  for (const { residuals, lengthsM } of ours) {
    expect(residuals.fate).not.toContain(Usage.rejected);
    expect(rms(lengthsM(epochs))).toBeLessThan(rms(leastSquares.lengthsM(epochs)));
  }
});

test('a faulty satellite is not taken for a turn, and is named among the turns', () => {
  const scenario = zigzag(turnsOf(6), 'untilS=300');
  const { recording } = simulate(scenario);
  const { id } = recording.satellites[recording.measurements.satellite[0]];
  for (const rateNsps of [3, 300]) {
    const ramp = { id, startS: 50, durationS: 1000, rateNsps };
    const faults = { ...scenario.faults, clockRamps: [ramp] };
    for (const { suspects, lengthsM } of fly({ ...scenario, faults }, ['imm', 'smoother'])
      .solutions) {
      expect(suspects).toEqual([id]);
      expect(Math.max(...lengthsM(range(0, 300)))).toBeLessThan(20);
    }
  }
});

test.each([300, 1200])('turns in an outage of %i s leave no mark outside it', (durationS) => {
  const outage = `faults.outages.0={"startS":50,"durationS":${durationS}}`;
  const { recording, solutions } = fly(zigzag(outage, `untilS=${durationS + 100}`));
  const [leastSquares, , smoother] = solutions;
  const epochs = [...recording.timeS.keys()];
  const heard = epochs.filter((k) => rangesAt(recording, k) > 0);
  expectSoundCovariances(smoother, epochs.length);
  expect(rms(smoother.lengthsM(heard))).toBeLessThan(rms(leastSquares.lengthsM(heard)));
  expect(Math.max(...epochs.map(smoother.sigmasOut))).toBeLessThan(4);

  expect(mean(epochs.map((k) => Number(smoother.isInsideEllipse(k))))).toBeGreaterThan(0.9);
});

test('in an outage that lasts to the end, the smoother is no surer than the filter', () => {
  const scenario = zigzag('faults.outages.0={"startS":50}', 'untilS=250');
  const [imm, smoother] = fly(scenario, ['imm', 'smoother']).solutions.map(
    ({ positionCovarianceM2 }) => Math.sqrt(positionCovarianceM2.eastEast.at(-1)),
  );
  expect(smoother).toBeGreaterThan(0.9 * imm);
});

test('a steady altimeter does not make imm sure that it flies straight through an outage', () => {
  const scenario = zigzag('faults.outages.0={"startS":50}', 'untilS=350');
  const sigmasM = [0, 1].map((altimeterLossRate) => {
    const receiver = { ...scenario.receiver, altimeterLossRate };
    const [imm] = fly({ ...scenario, receiver }, ['imm']).solutions;
    return Math.sqrt(imm.positionCovarianceM2.eastEast.at(-1));
  });
  expect(sigmasM[0]).toBeGreaterThan(0.9 * sigmasM[1]);
});

test('ranges that all jump as if the receiver had moved are rejected, if their rates show no motion', () => {
  const { recording, truth, sky } = simulate(zigzag('untilS=60'));
  const { firstOfEpoch, kind, satellite, value } = recording.measurements;
  const frame = placeOnTrack(new LevelFrame(recording.earth), truth.states, 50);
  for (const { satellite: seen, elevationRad } of satellitesInView(sky, frame, 50)) {
    const index = range(firstOfEpoch[50], firstOfEpoch[51] - 1).find(
      (i) => satellite[i] === seen && kind[i] === MeasurementKind.range,
    );
    value[index] += 40 * Math.sin(elevationRad);
  }
  const [{ states }] = solveEach(recording, ['imm'], () => {});
  expect(Math.abs(states.heightM[50] - states.heightM[49])).toBeLessThan(2);
});
