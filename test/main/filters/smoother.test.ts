import { inverse, Matrix } from 'ml-matrix';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findEvents } from '@shared/insight/events';
import { estimationErrors } from '@shared/run/estimationErrors';
import { ownSolutions } from '@shared/run/shownSolution';
import { unsmoothedOf } from '@shared/run/solution';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { parseFilter } from '../../../src/main/filters/catalog';
import { configureFilter } from '../../../src/main/filters/configureFilter';
import { STUDY_FAMILIES } from '../../../src/main/filters/families/study';
import { SequentialFilter } from '../../../src/main/filters/sequentialFilter';
import { smooth } from '../../../src/main/filters/smoothing/smoother';
import { joinEstimates } from '../../../src/main/filters/stretches';
import { simulate } from '../../../src/main/sim/simulate';
import { denseFilter } from '../../support/denseFilter';
import { expectShare, expectWithin } from '../../support/maths';
import { study } from '../../support/scenarios';

const { recording } = simulate(study('untilS=350'));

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

test('a recording that takes many tapes gives the same numbers as on one', () => {
  const design = () => configureFilter('case-21', STUDY_FAMILIES)(recording);
  expect(smooth(recording, design, 170)).toEqual(smooth(recording, design));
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
