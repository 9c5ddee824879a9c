import { inverse, Matrix } from 'ml-matrix';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findEvents } from '@shared/view/events';
import { estimationErrors } from '@shared/run/estimationErrors';
import { ownSolutions } from '@shared/view/shownSolution';
import { unsmoothedOf } from '@shared/run/solution';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { parseFilter } from '../../../src/main/filters/catalog';
import { configureFilter } from '../../../src/main/filters/configureFilter';
import { NoiseSource, LinearizedMeasurement } from '../../../src/main/filters/core/kalman';
import { SparseMatrix } from '../../../src/main/filters/core/sparse';
import { STUDY_FAMILIES } from '../../../src/main/filters/families/study';
import { fillRateNoise } from '../../../src/main/filters/models/rateNoise';
import { NominalState } from '../../../src/main/filters/nominalState';
import { SequentialFilter } from '../../../src/main/filters/sequentialFilter';
import { BackwardPass } from '../../../src/main/filters/smoothing/backwardPass';
import { ForwardLog } from '../../../src/main/filters/smoothing/forwardLog';
import { smooth } from '../../../src/main/filters/smoothing/smoother';
import { joinEstimates } from '../../../src/main/filters/stretches';
import { simulate } from '../../../src/main/sim/simulate';
import { denseFilter } from '../../support/denseFilter';
import { expectShare, expectWithin, rms } from '../../support/maths';
import { study } from '../../support/scenarios';

const { recording, truth } = simulate(study('untilS=350'));

test('it agrees with Rauch, Tung and Striebel’s smoother on dense matrices', () => {
  const steps: { phi: Matrix; prior: Matrix; posterior: Matrix; correction: Matrix }[] = [];
  denseFilter(recording, { qa: 0.225, beta: 0.05, onEpoch: (step) => steps.push(step) });
  const filtered = parseFilter('case-1')(recording);
  const smoothed = parseFilter('smoother:of=case-1')(recording);
  const moved = estimationErrors(recording.earth, filtered.states, smoothed.states);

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
      smoothed.states.clockBiasM[k] - filtered.states.clockBiasM[k],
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
  fillRateNoise(noise.unitNoise, 0, 1, 1);
  const point = new NominalState(recording.earth, 3);

  for (const state of [0, 1]) core.widen(state, Math.sqrt(noiseVariance));
  log.onEstimate(0, point);
  for (let epoch = 1; epoch <= spanS; epoch++) {
    core.propagateCovariance(transition);
    core.addNoise([noise], 1);
    for (const state of epoch === spanS ? [0, 1] : []) {
      const observation = Object.assign(new LinearizedMeasurement(2), { noiseVariance });
      observation.partials.put(state, 1);
      core.update(observation);
    }
    log.onEstimate(epoch, point);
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
      parseFilter(each)(recording),
    );
    const ratios = smoothed.positionCovarianceM2.eastEast.map(
      (variance, k) => variance / filtered.positionCovarianceM2.eastEast[k],
    );
    expect(Math.min(...ratios)).toBeGreaterThan(0);
    expect(Math.max(...ratios)).toBeLessThan(1 + 1e-9);
    const [before, after] = [filtered, smoothed].map(({ states }) =>
      rms(estimationErrors(recording.earth, truth.states, states).velocityMps.north),
    );
    expect(after).toBeLessThan(before);
  },
);

test('a recording that is smoothed in parts gives the same numbers as in one', () => {
  const design = () => configureFilter('case-21', STUDY_FAMILIES)(recording);
  expect(smooth(recording, design, 400_000)).toEqual(smooth(recording, design));
});

test('a filter that diverges is left as it is', () => {
  const { recording: whole } = simulate(study());
  const filtered = parseFilter('case-11')(whole);
  expect(filtered.divergence).not.toBeNull();
  expect(parseFilter('smoother:of=case-11')(whole).states).toEqual(filtered.states);
});

test('where its second pass diverges, it gives the estimates of imm and says so', () => {
  const sound = parseFilter('smoother')(recording);
  const diverged = { ...sound, divergence: { timeS: 100, reason: 'a variance became negative' } };
  const secondPass = vi.spyOn(SequentialFilter.prototype, 'solve').mockReturnValue(diverged);
  onTestFinished(() => secondPass.mockRestore());

  const order = { scenario: study('untilS=350'), filters: ['imm', 'smoother'] };
  const { run, analysis } = computeRun(order, () => undefined);
  const [imm, smoother] = run.solutions;
  expect(smoother.states).toEqual(imm.states);
  expect(analysis.warnings).toEqual([
    'The second pass of smoother diverged, so it gives imm’s estimates at 281 epochs.',
  ]);
  const events = findEvents(run, ownSolutions({ run, summary: analysis }), 6);
  expect(events.filter(({ kind }) => kind === 'divergence')).toMatchObject([
    { title: 'smoother falls back to imm', startS: 0, endS: 350 },
  ]);

  const joined = unsmoothedOf({ filter: 'smoother', ...joinEstimates([sound, smoother]) });
  expect([...joined.subarray(280, 282)]).toEqual([NaN, 1]);
});
