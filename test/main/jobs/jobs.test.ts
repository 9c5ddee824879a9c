import { expect, onTestFinished, test } from 'vitest';
import type { Job } from '@shared/api';
import { planExperiment } from '../../../src/main/service/experimentPlan';
import { openService } from '../../../src/main/service/installation';
import { planRun } from '../../../src/main/service/runPlan';
import { INSTALLATION, scratchPaths } from '../../support/app';
import { study } from '../../support/scenarios';

const scratch = scratchPaths();

function watchedService() {
  const service = openService(INSTALLATION, scratch());
  onTestFinished(() => service.close());
  const seen: Job[] = [];
  service.events.on('event', (event) => event.type === 'job' && seen.push(event.job));
  const ending = async (id: number) => {
    await expect.poll(() => service.jobs.get(id).status, { timeout: 50_000 }).not.toBe('running');
    return service.jobs.get(id);
  };
  const works: Promise<unknown>[] = [];
  const start = (plan) =>
    service.jobs.start(plan.name, async (supervision) => {
      works.push(service.runs.create(plan, supervision));
      return { run: await works.at(-1) };
    });
  return { service, seen, ending, start, works };
}

test('a job reports its progress, and then its run', async () => {
  const { service, seen, ending, start } = watchedService();
  const job = await ending(start(planRun(study())).id);
  expect(job).toMatchObject({ id: 1, status: 'done', run: await service.runs.summary(1) });
  expect(seen.at(-1)).toEqual(job);
  const fractions = seen.slice(1, -1).map(({ progress }) => progress.fraction);
  expect(fractions.slice(0, 3)).toEqual([0, 1 / 6, 2 / 6]);
});

test('a job that is cancelled in mid-flight saves nothing, and the next one runs', async () => {
  const { service, ending, start, works } = watchedService();
  const { id } = start(planRun(study('receiver.slotS=0.05')));
  await new Promise((resolve) => service.events.once('event', resolve));
  expect((await service.jobs.cancel(id)).status).toBe('cancelled');
  await expect(works[0]).rejects.toThrow(/abort/i);

  await ending(start(planRun(study('untilS=10'), { name: 'Next' })).id);
  expect(service.jobs.get(id).status).toBe('cancelled');
  expect((await service.runs.list()).intact.map(({ name }) => name)).toEqual(['Next']);
});

test('an experiment does not hold up a run, and saves nothing when it is cancelled', async () => {
  const { service } = watchedService();
  const controller = new AbortController();
  const { promise: isUnderWay, resolve: onProgress } = Promise.withResolvers();
  const plan = planExperiment('montecarlo', study('untilS=10'), { seeds: '1-2000', workers: 1 });
  const experiment = service.experiments.create(plan, { signal: controller.signal, onProgress });
  expect(await isUnderWay).toEqual({ fraction: 0.005, stage: 'Seed 10 of 2000' });
  await service.runs.create(planRun(study('untilS=10')));
  controller.abort();
  await expect(experiment).rejects.toThrow(/abort/i);
  expect((await service.experiments.list()).intact).toEqual([]);
});

test('an experiment that is refused in a worker says why, and saves nothing', async () => {
  const { service } = watchedService();
  const vary = ['path.waypoints.4.speedMps=1,240'];
  const plan = planExperiment('sweep', study(), { filters: ['case-5'], vary, seeds: '1-20' });
  await expect(service.experiments.create(plan, {})).rejects.toThrow(/waypoints.4 is not reached/);
  expect((await service.experiments.list()).intact).toEqual([]);
});

test('a job that is refused in its worker says why', async () => {
  const { ending, start } = watchedService();
  const job = await ending(start(planRun(study('path.waypoints.4.speedMps=1'))).id);
  expect(job).toMatchObject({
    status: 'failed',
    message: expect.stringContaining('path.waypoints.4'),
  });
});

test('only the first launch flies the study’s flight', async () => {
  const { service } = watchedService();
  await service.maintenance.prepareLaunch();
  expect((await service.runs.summary(1)).solutions.map(({ filter }) => filter)).toEqual([
    'case-21',
    'imm',
    'smoother',
  ]);
  await service.runs.delete(1);
  await service.maintenance.prepareLaunch();
  expect((await service.runs.list()).intact).toEqual([]);
});

test('a run of too many epochs for its filters is refused before they start', async () => {
  const { ending, start } = watchedService();
  const filters = Array.from({ length: 20 }, (_, i) => `adr:qa=${i}`);
  const job = await ending(start(planRun(study('receiver.slotS=0.05'), { filters })).id);
  expect(job.message).toMatch(/takes at most 14 filters; got 20/);
});
