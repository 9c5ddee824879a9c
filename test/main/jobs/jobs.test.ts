import { expect, onTestFinished, test } from 'vitest';
import type { Job } from '@shared/api';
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
  return { service, seen, ending };
}

test('a job tells of its progress, then of its run', async () => {
  const { service, seen, ending } = watchedService();
  const job = await ending(service.startRun(planRun(study())).id);
  expect(job).toEqual({ id: 1, status: 'done', run: service.showRun(1) });
  expect(seen.at(-1)).toEqual(job);
  const fractions = seen.slice(0, -1).map(({ progress }) => progress.fraction);
  expect(fractions.slice(0, 3)).toEqual([0, 0.2, 0.4]);
});

test('a job that is cancelled in mid-flight saves nothing, and the next one runs', async () => {
  const { service, ending } = watchedService();
  const { id } = service.startRun(planRun(study('receiver.slotS=0.05')));
  await new Promise((resolve) => service.events.once('event', resolve));
  expect(service.jobs.cancel(id).status).toBe('cancelled');

  await ending(service.startRun(planRun(study('untilS=10'), { name: 'Next' })).id);
  expect(service.jobs.get(id).status).toBe('cancelled');
  expect(service.listRuns().map(({ name }) => name)).toEqual(['Next']);
});

test('a job that is refused in its worker says why', async () => {
  const { service, ending } = watchedService();
  const job = await ending(service.startRun(planRun(study('path.waypoints.4.speedMps=1'))).id);
  expect(job).toMatchObject({
    status: 'failed',
    message: expect.stringContaining('path.waypoints.4'),
  });
});

test('only the first launch flies the study’s flight', async () => {
  const { service } = watchedService();
  await service.prepareFirstLaunch();
  expect(service.showRun(1).solutions.map(({ filter }) => filter)).toEqual(['case-1', 'case-21']);
  service.deleteRun(1);
  await service.prepareFirstLaunch();
  expect(service.listRuns()).toEqual([]);
});
