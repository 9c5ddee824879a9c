import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { InputError } from '@shared/errors';
import { estimationErrors, positionNeesAt } from '@shared/run/estimationErrors';
import { STUDY_MEASURE_NAMES } from '@shared/run/summary';
import { PELORUS } from '../../../scripts/serve.js';
import { computeRun } from '../../../src/main/analysis/computeRun';
import { planExperiment } from '../../../src/main/service/experimentPlan';
import { builtInScenario } from '../../../src/main/service/scenarios';
import { pelorus, pelorusJson, scratchPaths } from '../../support/app';
import { expectShare, mean, median, range } from '../../support/maths';
import { study } from '../../support/scenarios';

const scratch = scratchPaths();

describe('montecarlo', () => {
  const archive = scratch();
  const filters = ['case-21', 'case-11'];
  const flags = [
    '--seeds',
    '3-9',
    ...filters.flatMap((filter) => ['--filter', filter]),
    '--details',
  ];
  const result = pelorusJson(archive, 'montecarlo', ...flags, '--workers', '2');
  const runs = range(3, 9).map((seed) =>
    computeRun({ scenario: study(`seed=${seed}`), filters }, () => {}),
  );

  test('is the same to the last bit on one worker and on two', () => {
    const alone = pelorusJson(archive, 'montecarlo', ...flags, '--workers', '1');
    expect({ ...alone, id: result.id, createdAt: result.createdAt }).toEqual(result);
  });

  test('a trial equals the run of its seed', () => {
    const { solutions } = pelorusJson(archive, 'run', '--seed', '5', ...flags.slice(2, -1));
    solutions.forEach(({ measures, divergedAtS }, i) => {
      const { trials } = result.details.solutions[i];
      for (const name of STUDY_MEASURE_NAMES) expect(trials[name][2]).toBe(measures[name]);
      expect(trials.divergedAtS[2]).toBe(divergedAtS);
    });
  });

  test('its statistics are those of the runs', () => {
    const summaries = runs.map(({ analysis }) => analysis.solutions[0]);
    const errorsM = summaries.map(({ measures }) => measures.rssPositionErrorM);
    const [{ measures, phases, worstSeed }, unstable] = result.solutions;
    expect(result.trials).toBe(7);
    expect(measures.rssPositionErrorM.median).toBe(median(errorsM));
    expectShare(measures.rssPositionErrorM.mean, mean(errorsM), 1e-12);
    expect(worstSeed).toBe(3 + errorsM.indexOf(Math.max(...errorsM)));
    expect(phases[3].measures.maxVelocityErrorMps.median).toBe(
      median(summaries.map((each) => each.phases[3].measures.maxVelocityErrorMps)),
    );
    const diverged = runs.filter(({ analysis }) => analysis.solutions[1].divergedAtS !== null);
    expect(diverged.length).toBeGreaterThan(0);
    expect(unstable.diverged).toBe(diverged.length);
  });

  test('its bands and mean NEES are those of the runs', () => {
    const { timeS, solutions } = result.details;
    const { positionErrorM, positionSigmaM, nees, trials } = solutions[0].history;
    for (const i of [1, 280, timeS.length - 5]) {
      const samples = runs.map(({ run }) => {
        const [solution] = run.solutions;
        const k = run.timeS.indexOf(timeS[i]);
        const error = estimationErrors(run.earth, run.truth.track, solution.track).positionM;
        const p = solution.positionCovarianceM2;
        return {
          errorM: Math.hypot(error.north[k], error.east[k], error.down[k]),
          sigmaM: Math.sqrt(p.northNorth[k] + p.eastEast[k] + p.downDown[k]),
          nees: positionNeesAt(error, p, k),
        };
      });
      const errorsM = samples.map(({ errorM }) => errorM);
      expectShare(positionErrorM.median[i], median(errorsM), 0.012);
      expectShare(positionErrorM.p90[i], Math.max(...errorsM), 0.012);
      expectShare(positionSigmaM.median[i], median(samples.map(({ sigmaM }) => sigmaM)), 0.012);
      expectShare(nees.mean[i], mean(samples.map((each) => each.nees)), 1e-12);
      // From a table of χ² with 21 degrees of freedom.
      expectShare(nees.lowerBound[i], 10.283 / 7, 1e-4);
      expectShare(nees.upperBound[i], 35.479 / 7, 1e-4);
      expect(trials[i]).toBe(7);
    }
  });

  test('is kept, listed, shown and deleted', () => {
    const id = String(result.id);
    expect(pelorusJson(archive, 'experiments', id, '--details')).toEqual(result);
    expect(pelorus(archive, 'experiments').stdout).toMatch(
      /1 .* montecarlo +3-9 .*case-21 case-11/,
    );
    expect(pelorus(archive, 'experiments', id).stdout).toMatch(/0 of 7 diverged/);
    expect(pelorus(archive, 'experiments', id, '--delete').status).toBe(0);
    expect(pelorus(archive, 'experiments', id)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('experiment 1 is not in the archive'),
    });
  });
});

test('each point of a sweep over a parameter and a field is the run that it names', () => {
  const archive = scratch();
  const flags = ['--filter', 'case-1', '--vary', 'tau=1,20', '--vary', 'receiver.maskDeg=5,10,15'];
  const { solutions } = pelorusJson(archive, 'sweep', ...flags, '--until', '200', '--seed', '4');
  expect(solutions).toHaveLength(6);
  for (const { parameters, measures } of solutions) {
    const scenario = study(
      'seed=4',
      'untilS=200',
      `receiver.maskDeg=${parameters['receiver.maskDeg']}`,
    );
    const filters = [`adr:beta=${1 / parameters.tau}`];
    const [expected] = computeRun({ scenario, filters }, () => {}).analysis.solutions;
    expect(measures.rssPositionErrorM.median).toBe(expected.measures.rssPositionErrorM);
  }
  const at = (tau: number, maskDeg: number) =>
    solutions
      .find(
        ({ parameters }) => parameters.tau === tau && parameters['receiver.maskDeg'] === maskDeg,
      )
      .measures.rssPositionErrorM.median.toFixed(2);
  const row = new RegExp(`^20 +${at(20, 5)} +${at(20, 10)} +${at(20, 15)}$`, 'm');
  expect(pelorus(archive, 'experiments', '1').stdout).toMatch(row);
});

test('a sweep says how many epochs its measures leave out', () => {
  const flags = ['--filter', 'least-squares', '--vary', 'maxSigma=1,5000', '--until', '100'];
  expect(pelorus(scratch(), 'sweep', ...flags).stdout).toMatch(/no fix\n1 .* – +81\n5000 .* \d$/m);
});

test('an interrupted experiment writes nothing', async () => {
  const archive = scratch();
  const child = spawn(process.execPath, [
    PELORUS,
    'montecarlo',
    '--seeds',
    '1-40000',
    '--archive',
    archive,
  ]);
  const closed = once(child, 'close');
  await setTimeout(1500);
  child.kill('SIGINT');
  expect(await closed).toEqual([null, 'SIGINT']);
  expect(existsSync(archive)).toBe(false);
});

const values = (count: number) => range(1, count).join(',');

test.each<[string, object, RegExp]>([
  ['montecarlo', { seeds: '' }, /FIRST-LAST, as in 1-100, with 1 to 100000 seeds/],
  ['montecarlo', { seeds: '1.5-3' }, /FIRST-LAST/],
  ['montecarlo', { seeds: '5-4' }, /rising range of 1 to 100000 seeds; got "5-4"/],
  ['montecarlo', { seeds: '1-1000000000' }, /1 to 100000 seeds/],
  ['montecarlo', { seeds: `1-${'9'.repeat(400)}` }, /1 to 100000 seeds/],
  ['montecarlo', { seeds: `${'9'.repeat(400)}` }, /at most 4294967295/],
  ['montecarlo', { seeds: '4294967290-4294967299' }, /at most 4294967295/],
  ['montecarlo', { seeds: '1-5', seed: 2 }, /--seed or --seeds/],
  ['montecarlo', { seeds: '1-100000' }, /at most 47619 seeds; got 100000/],
  ['study', { seeds: '1-100000' }, /at most \d+ seeds/],
  ['allan', { seeds: '1-2' }, /one seed/],
  ['sweep', {}, /one or two parameters; got 0/],
  ['sweep', { vary: ['qa=1', 'beta=1', 'rectify=1'] }, /one or two parameters; got 3/],
  ['sweep', { vary: ['qa='] }, /NAME=A,B,C with 1 to 100 values/],
  ['sweep', { vary: ['qa=1,,2'] }, /NAME=A,B,C/],
  ['sweep', { vary: [`qa=${values(101)}`] }, /1 to 100 values/],
  ['sweep', { vary: [`qa=${values(60)}`, `beta=${values(60)}`] }, /at most 2500 points/],
  ['sweep', { vary: ['qa=1,1.0'] }, /qa is given 1 twice/],
  ['sweep', { vary: ['qa=1', 'qa=2'] }, /varies qa twice/],
  ['sweep', { vary: ['qa=1,-1'] }, /qa must be a number from 0/],
  ['sweep', { filters: ['adr'], vary: ['qv=1'] }, /adr has no field "qv"/],
  ['sweep', { vary: ['receiver.mask=1'] }, /receiver has no field "mask"/],
])('%s with %j is refused before any work', (kind, options, message) => {
  const plan = () => planExperiment(kind as 'sweep', builtInScenario(), options);
  expect(plan).toThrow(InputError);
  expect(plan).toThrow(message);
});
