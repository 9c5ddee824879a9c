/** The routes of the API, which docs/http.md lists. Those of archived runs are in runRoutes.ts. */
import { Hono, type Context } from 'hono';
import { streamSSE } from 'hono/streaming';
import { API_ROOT, API_V2_ROOT, type ServerEvent, type SolveDefaults } from '@shared/api';
import { EXPERIMENT_EXPORT_FORMAT_NAMES, parseFormat } from '@shared/exportFormats';
import { LIMITS } from '@shared/limits';
import { pack } from '@shared/pack';
import { filterCatalog } from '../filters/catalog';
import { builtInScenario, scenarioCatalog } from '../service/scenarios';
import type { Service } from '../service/service';
import { planSolve } from '../service/solvePlan';
import { readBytes, sendBytes, sendDownload } from './bodies';
import { idOf, objectSchema, readBody, readUploadedFile, trialRequestSchema } from './requests';
import type { RequestWorkers } from './requestWork';
import { addRunContentRoutes, addRunRoutes, addSolutionRoutes, addTrashRoutes } from './runRoutes';

export function apiRoutes(service: Service, requests: RequestWorkers): Hono {
  const version2 = new Hono();
  addRunContentRoutes(version2, service, 2);
  const api = new Hono();
  api.route(API_ROOT, version1Routes(service, requests));
  api.route(API_V2_ROOT, version2);
  return api;
}

function version1Routes(service: Service, requests: RequestWorkers): Hono {
  const api = new Hono();
  api.get('/scenarios', (context) => context.json(scenarioCatalog()));
  api.get('/scenarios/:name', (context) =>
    context.json(builtInScenario(context.req.param('name'))),
  );
  api.get('/filters', (context) => context.json(filterCatalog()));
  api.get('/geoid', async (context) => sendBytes(context, await service.geoid()));
  api.get('/health', async (context) => context.json(await service.maintenance.health()));
  api.get('/preferences', (context) => context.json(service.preferences.read()));
  api.patch('/preferences', async (context) =>
    context.json(await service.preferences.update(await readBody(context, objectSchema))),
  );

  api.post('/sky', async (context) => {
    const input = await requests.perform('sky', await bodyWithScenario(context));
    return sendBytes(context, pack(await service.planSky(input, context.req.raw.signal)));
  });
  api.post('/flight', async (context) => {
    const scenario = await requests.perform('flight', await bodyWithScenario(context));
    return context.json(await service.flightOutcome(scenario, context.req.raw.signal));
  });

  addFileRoutes(api, service, requests);
  addRunRoutes(api, service);
  addRunContentRoutes(api, service, 1);
  addSolutionRoutes(api, service);
  addTrashRoutes(api, service);
  addExperimentRoutes(api, service, requests);
  addJobRoutes(api, service, requests);
  addEventRoute(api, service);
  return api;
}

function bodyWithScenario(context: Context): Promise<Uint8Array> {
  return readBytes(context, LIMITS.scenarioFileBytes);
}

function addFileRoutes(api: Hono, service: Service, requests: RequestWorkers): void {
  api.post('/files', async (context) => {
    const file = await readUploadedFile(context, context.req.query('name'));
    return sendBytes(context, await service.readFile(file, context.req.raw.signal));
  });
  api.get('/offers', (context) => context.json(service.offers.list()));
  api.delete('/offers/:id', async (context) => {
    const path = service.offers.take(idOf(context, 'file'));
    return sendBytes(context, await requests.perform('offeredFile', path));
  });
}

function addExperimentRoutes(api: Hono, service: Service, requests: RequestWorkers): void {
  api.get('/experiments', async (context) =>
    context.json((await service.experiments.list()).intact),
  );
  api.post('/experiments', async (context) => {
    const { title, plan } = await requests.perform('experiment', await bodyWithScenario(context));
    const job = service.jobs.start(title, async (supervision) => ({
      experiment: await service.experiments.create(plan, supervision),
    }));
    return context.json(job, 202);
  });
  api.post('/experiments/import', async (context) => {
    const bytes = await readBytes(context, LIMITS.runFileBytes);
    return context.json(await service.experiments.import(bytes, 'the file'), 201);
  });
  api.get('/experiments/:id/data', async (context) => {
    const id = idOf(context, 'experiment');
    return sendBytes(context, await service.experiments.loadPacked(id, context.req.raw.signal));
  });
  api.get('/experiments/:id/export', async (context) => {
    const format = parseFormat(EXPERIMENT_EXPORT_FORMAT_NAMES, context.req.query('format'));
    const id = idOf(context, 'experiment');
    return sendDownload(
      context,
      await service.experiments.export(id, format, context.req.raw.signal),
    );
  });
  api.post('/experiments/:id/trials', async (context) => {
    const asked = await readBody(context, trialRequestSchema);
    const trial = { experimentId: idOf(context, 'experiment'), ...asked };
    const opened = await service.experiments.openTrial(trial, (packed) =>
      requests.perform('trial', { packed, trial }),
    );
    return context.json(opened, 'job' in opened ? 202 : 200);
  });
  api.delete('/experiments/:id', async (context) => {
    await service.experiments.delete(idOf(context, 'experiment'));
    return context.body(null, 204);
  });
}

function addJobRoutes(api: Hono, service: Service, requests: RequestWorkers): void {
  const { jobs } = service;
  api.post('/jobs', async (context) => {
    const { title, plan } = await requests.perform('run', await bodyWithScenario(context));
    const job = jobs.start(title, async (supervision) => ({
      run: await service.runs.create(plan, supervision),
    }));
    return context.json(job, 202);
  });
  api.get('/solve', (context) => {
    const { filters, maskDeg } = planSolve({ files: [] });
    return context.json({ filters, maskDeg } satisfies SolveDefaults);
  });
  api.post('/solve', async (context) => {
    const bytes = await readBytes(context, LIMITS.solveBodyBytes);
    const contentType = context.req.header('content-type') ?? '';
    const plan = await requests.perform('solve', { bytes, contentType });
    const title = plan.name ?? `Solve ${plan.files.at(0)?.fileName ?? 'observations'}`;
    const job = jobs.start(title, async (supervision) => ({
      run: await service.runs.solve(plan, supervision),
    }));
    return context.json(job, 202);
  });
  let repairId: number | undefined;
  api.post('/repair', (context) => {
    // A second click, or a second tab, joins the repair that is running.
    const running = jobs.list().find(({ id, status }) => id === repairId && status === 'running');
    const job =
      running ??
      jobs.start('Repair the archive', async (supervision) => ({
        repair: await service.maintenance.repair(undefined, supervision),
      }));
    repairId = job.id;
    return context.json(job, 202);
  });
  api.get('/jobs', (context) => context.json(jobs.list()));
  api.get('/jobs/:id', (context) => context.json(jobs.get(idOf(context, 'job'))));
  api.delete('/jobs/:id', async (context) => context.json(await jobs.cancel(idOf(context, 'job'))));
}

function addEventRoute(api: Hono, service: Service): void {
  api.get('/events', (context) =>
    streamSSE(context, async (stream) => {
      const forward = (event: ServerEvent): void =>
        void stream.writeSSE({ data: JSON.stringify(event) });
      service.events.on('event', forward);
      // A client that connects, or connects again, may have missed a change.
      forward({ type: 'archive-changed' });
      if (service.offers.list().length > 0) forward({ type: 'files-offered' });
      await new Promise<void>((resolve) => stream.onAbort(resolve));
      service.events.off('event', forward);
    }),
  );
}
