import { inverse, Matrix } from 'ml-matrix';
import { expect, onTestFinished, test, vi } from 'vitest';
import { estimationErrors } from '@shared/run/estimationErrors';
import { findEvents } from '@shared/view/events';
import { ownSolutions } from '@shared/view/shownSolution';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { STUDY_FAMILIES } from '../../../src/main/filters/families/study';
import { configureFilter } from '../../../src/main/filters/family';
import { NoiseSource, LinearizedMeasurement } from '../../../src/main/filters/kalman/core';
import { KalmanFilter } from '../../../src/main/filters/kalman/kalmanFilter';
import { SparseMatrix } from '../../../src/main/filters/kalman/sparse';
import { fillRandomWalkNoise } from '../../../src/main/filters/models/gaussMarkov';
import { NominalState } from '../../../src/main/filters/models/state';
import { ForwardLog } from '../../../src/main/filters/smoothing/forwardLog';
import { BackwardPass, smooth } from '../../../src/main/filters/smoothing/smoother';
import { joinOutputs } from '../../../src/main/filters/solve';
import { simulate } from '../../../src/main/sim/simulate';
import { denseFilter } from '../../support/denseFilter';
import { inputOf, runFilter } from '../../support/filters';
import { expectShare, expectWithin, rms } from '../../support/maths';
import { study } from '../../support/scenarios';

const simulation = simulate(study('untilS=350'));
const input = inputOf(simulation);
const { truth } = simulation;

test('it agrees with Rauch, Tung and Striebel’s smoother on dense matrices', () => {
  const steps: { phi: Matrix; prior: Matrix; posterior: Matrix; correction: Matrix }[] = [];
  denseFilter(input, { qa: 0.225, beta: 0.05, onEpoch: (step) => steps.push(step) });
  const filtered = runFilter('case-1', input);
  const smoothed = runFilter('smoother:of=case-1', input);
  const moved = estimationErrors(input.earth, filtered.track, smoothed.track);

  // Each is the smoothed estimate minus the filter's.
  let change = Matrix.zeros(12, 1);
  let covariance = steps.at(-1).posterior;
  for (let k = steps.length - 2; k >= 0; k--) {
    const { phi, prior, correction } = steps[k + 1];
    const gain = steps[k].posterior.mmul(phi.transpose()).mmul(inverse(prior));
    change = gain.mmul(Matrix.add(change, correction));
    covariance = gain
      .mmul(Matrix.sub(covariance, prior))
      .mmul(gain.transpose())
      .add(steps[k].posterior);

    expectWithin(moved.positionM.north[k], change.get(0, 0), 0.01, `north at ${k}`);
    expectWithin(moved.positionM.down[k], change.get(2, 0), 0.01, `down at ${k}`);
    expectWithin(moved.velocityMps.east[k], change.get(4, 0), 0.01, `velocity at ${k}`);
    expectWithin(
      smoothed.biases.clockBiasM[k] - filtered.biases.clockBiasM[k],
      change.get(10, 0),
      0.01,
    );
    expectShare(smoothed.positionCovarianceM2.northEast[k], covariance.get(0, 1), 1e-4);
    expectShare(smoothed.positionCovarianceM2.downDown[k], covariance.get(2, 2), 1e-4);
    expectShare(smoothed.biasSigmas.clockDriftMps[k] ** 2, covariance.get(11, 11), 1e-4);
  }
});

test('across a gap that makes P 10¹² times the result, it has the variance of a Brownian bridge', () => {
  // Position and velocity are measured at both ends of 1200 s of white acceleration.
  const [density, spanS, noiseVariance] = [1000, 1200, 1e-2];
  const log = new ForwardLog(0, spanS);
  const core = log.newCore(2);
  const transition = new SparseMatrix(2);
  for (const [row, column] of [
    [0, 0],
    [0, 1],
    [1, 1],
  ]) {
    transition.put(row, column, 1);
  }
  const noise = new NoiseSource(density, new SparseMatrix(2));
  fillRandomWalkNoise(noise.unitNoise, 0, 1, 1);
  const estimate = { mean: new NominalState(input.earth, 3) };

  for (const state of [0, 1]) core.addVariance(state, Math.sqrt(noiseVariance));
  log.onEstimate(0, estimate);
  for (let epoch = 1; epoch <= spanS; epoch++) {
    core.propagateCovariance(transition);
    core.addNoise([noise], 1);
    for (const state of epoch === spanS ? [0, 1] : []) {
      const measurement = Object.assign(new LinearizedMeasurement(2), { noiseVariance });
      measurement.jacobian.put(state, 1);
      core.update(measurement);
    }
    log.onEstimate(epoch, estimate);
  }

  const backward = new BackwardPass(2, log.covariance);
  for (const { epoch, steps } of log.epochs.toReversed()) {
    for (const step of steps) backward.stepBack(step);
    const s = epoch / spanS;
    // The errors of the ends come in through the cubic Hermite basis.
    const basis = [
      (1 + 2 * s) * (1 - s) ** 2,
      spanS * s * (1 - s) ** 2,
      s * s * (3 - 2 * s),
      spanS * s * s * (s - 1),
    ];
    const bridge = (density * (spanS * s * (1 - s)) ** 3) / 3;
    const expected = bridge + noiseVariance * Math.hypot(...basis) ** 2;
    expectShare(
      backward.smoothed.covarianceOf(0, 0),
      expected,
      epoch < spanS ? 1e-4 : 0.05,
      `${epoch}`,
    );
  }
});

test.each(['case-21', 'age-weighting', 'noise-weighting', 'case-9'])(
  'smoothing %s never adds to a variance, and takes from the error',
  (filter) => {
    const [filtered, smoothed] = [filter, `smoother:of=${filter}`].map((each) =>
      runFilter(each, input),
    );
    const ratios = smoothed.positionCovarianceM2.eastEast.map(
      (variance, k) => variance / filtered.positionCovarianceM2.eastEast[k],
    );
    expect(Math.min(...ratios)).toBeGreaterThan(0);
    expect(Math.max(...ratios)).toBeLessThan(1 + 1e-9);
    const [before, after] = [filtered, smoothed].map(({ track }) =>
      rms(estimationErrors(input.earth, truth.track, track).velocityMps.north),
    );
    expect(after).toBeLessThan(before);
  },
);

test('an input that is smoothed in segments gives the same numbers as in one', () => {
  const design = () => configureFilter('case-21', STUDY_FAMILIES)(input);
  expect(smooth(input, design, 400_000)).toEqual(smooth(input, design));
});

test('a filter that diverges is left as it is', () => {
  const whole = inputOf(simulate(study()));
  const filtered = runFilter('case-11', whole);
  expect(filtered.divergence).not.toBeNull();
  expect(runFilter('smoother:of=case-11', whole).track).toEqual(filtered.track);
});

test('where its second pass diverges, it gives the estimates of imm and says so', () => {
  const smoothed = runFilter('smoother', input);
  const secondPass = vi.spyOn(KalmanFilter.prototype, 'update').mockReturnValue({
    mean: new NominalState(input.earth, 6),
    covariance: { covarianceOf: () => -1 },
  });
  onTestFinished(() => secondPass.mockRestore());

  const request = { scenario: study('untilS=350'), filters: ['imm', 'smoother'] };
  const { run, analysis } = computeRun(request, () => undefined);
  const [imm, smoother] = run.solutions;
  expect(smoother.track).toEqual(imm.track);
  expect(analysis.warnings).toEqual([
    'The second pass of smoother diverged, so it gives imm’s estimates at 281 epochs.',
  ]);
  const events = findEvents(run, ownSolutions({ run, summary: analysis }), 6);
  expect(events.filter(({ kind }) => kind === 'divergence')).toMatchObject([
    { title: 'smoother falls back to imm', startS: 0, endS: 350 },
  ]);

  const joined = joinOutputs([smoothed, runFilter('smoother', input)]).diagnostics.unsmoothed;
  expect([...joined.subarray(280, 282)]).toEqual([NaN, 1]);
});
