/** Hard turns and long outages, with nothing at fault. PELORUS_FLIGHTS sets how many of each kind. */
import { CholeskyDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { placeOnTrack } from '@shared/geodesy/track';
import { BIAS_CHANNELS, channelOf } from '@shared/run/channels';
import { satelliteOfRow } from '@shared/run/receiver';
import { satellitesInView } from '@shared/sky/sky';
import { runFilters } from '../../../src/main/analysis/computeRun';
import { planRun } from '../../../src/main/service/runPlan';
import { builtInScenario } from '../../../src/main/service/scenarios';
import { simulate } from '../../../src/main/sim/simulate';
import { mean, range, rms } from '../../support/maths';
import { fly, randomFlight } from '../../support/randomFlights';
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
function expectValidCovariances(solution, epochs) {
  expect(solution.divergence).toBeNull();
  expect(channelOf(solution, 'unsmoothed')).toBeUndefined();
  const invalid = range(1, epochs - 1).filter(
    (k) =>
      !isPositiveDefinite(solution.positionCovarianceM2, k) ||
      !isPositiveDefinite(solution.velocityCovarianceM2ps2, k) ||
      !BIAS_CHANNELS.every((id) => channelOf(solution, id).sigmas[k] > 0),
  );
  expect(invalid, solution.name).toEqual([]);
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
      const { epochs, tracked, solutions } = fly(randomFlight(seed, ...kind));
      const [leastSquares, ...ours] = solutions;
      const sixTracked = epochs.filter((k) => tracked[k] >= 6);
      const baselineM = leastSquares.lengthsM(sixTracked);
      for (const solution of ours) {
        expectValidCovariances(solution, epochs.length);
        expect(solution.excluded).toEqual([]);
        if (sixTracked.length === 0) continue;
        const lengthsM = solution.lengthsM(sixTracked);
        expect(rms(lengthsM)).toBeLessThan(1.5 * rms(baselineM) + 1);
        expect(Math.max(...lengthsM)).toBeLessThan(1.5 * Math.max(...baselineM) + 2);
        expect(Math.max(...sixTracked.map(solution.sigmasOut))).toBeLessThan(6);
      }
    });
  },
);

test.each(range(1, FLIGHTS))('random flight %i with one channel', (seed) => {
  const { epochs, solutions } = fly(randomFlight(seed, 'study'));
  const [leastSquares, ...ours] = solutions;
  const fixed = epochs.filter((k) => leastSquares.noFix[k] === 0);
  for (const solution of ours) {
    expectValidCovariances(solution, epochs.length);
    expect(rms(solution.lengthsM(fixed))).toBeLessThan(2 * rms(leastSquares.lengthsM(fixed)));
  }
});

/** The route has a corner about every 90 s. */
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
  const { epochs, solutions } = fly(zigzag(turnsOf(g), 'untilS=300'));
  const [leastSquares, ...ours] = solutions;
  for (const { rejections, lengthsM } of ours) {
    expect(rejections).toBe(0);
    expect(rms(lengthsM(epochs))).toBeLessThan(rms(leastSquares.lengthsM(epochs)));
  }
});

test('a faulty satellite is not taken for a turn, and is named among the turns', () => {
  const scenario = zigzag(turnsOf(6), 'untilS=300');
  const id = satelliteOfRow(simulate(scenario).receivers[0], 0);
  for (const rateNsps of [3, 300]) {
    const ramp = { id, startS: 50, durationS: 1000, rateNsps };
    const faults = { ...scenario.faults, clockRamps: [ramp] };
    for (const { excluded, lengthsM } of fly({ ...scenario, faults }, ['imm', 'smoother'])
      .solutions) {
      expect(excluded).toEqual([id]);
      expect(Math.max(...lengthsM(range(0, 300)))).toBeLessThan(20);
    }
  }
});

test.each([300, 1200])('turns in an outage of %i s leave no mark outside it', (durationS) => {
  const outage = `faults.outages.0={"startS":50,"durationS":${durationS}}`;
  const { epochs, tracked, solutions } = fly(zigzag(outage, `untilS=${durationS + 100}`));
  const [leastSquares, , smoother] = solutions;
  const withSatellites = epochs.filter((k) => tracked[k] > 0);
  expectValidCovariances(smoother, epochs.length);
  expect(rms(smoother.lengthsM(withSatellites))).toBeLessThan(
    rms(leastSquares.lengthsM(withSatellites)),
  );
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

test('pseudoranges that all jump as if the receiver had moved are rejected, if their rates show no motion', () => {
  const simulation = simulate(zigzag('untilS=60'));
  const { earth, receivers, truth, sky } = simulation;
  const { firstOfEpoch, signal, pseudorangeM } = receivers[0].observations;
  const frame = placeOnTrack(new LevelFrame(earth), truth.track, 50);
  for (const { satellite, elevationRad } of satellitesInView(sky, frame, 50)) {
    const row = range(firstOfEpoch[50], firstOfEpoch[51] - 1).find((i) => signal[i] === satellite);
    pseudorangeM[row] += 40 * Math.sin(elevationRad);
  }
  const [{ track }] = runFilters(simulation, ['imm']);
  expect(Math.abs(track.heightM[50] - track.heightM[49])).toBeLessThan(2);
});
