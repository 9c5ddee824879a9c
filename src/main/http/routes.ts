import { Hono, type Context } from 'hono';
import { streamSSE } from 'hono/streaming';
import type { ServerEvent, SolveDefaults } from '@shared/api';
import {
  EXPERIMENT_EXPORT_FORMAT_NAMES,
  EXPORT_FORMAT_NAMES,
  parseFormat,
} from '@shared/exportFormats';
import { group, parseInput } from '@shared/fields';
import { listed } from '@shared/format';
import { LIMITS } from '@shared/limits';
import { numberOrText } from '@shared/numbers';
import { bookmarkChangeSchema, bookmarkSchema } from '@shared/run/annotations';
import { pack } from '@shared/pack';
import { baseName } from '@shared/text';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import { filterCatalog } from '../filters/catalog';
import type { Download } from '../jobs/work';
import { builtInScenario, scenarioCatalog } from '../service/scenarios';
import type { Service } from '../service/service';
import { planSolve } from '../service/solvePlan';
import { readBytes, sendBytes } from './bodies';
import {
  filtersSchema,
  idOf,
  objectSchema,
  parseRequestPart,
  readBody,
  trialRequestSchema,
} from './requests';
import type { RequestWorkers } from './requestWork';

const JSON_TYPE = 'application/json';

export function apiRoutes(service: Service, requests: RequestWorkers): Hono {
  const api = new Hono();
  api.get('/scenarios', (context) => context.json(scenarioCatalog()));
  api.get('/scenarios/:name', (context) =>
    context.json(builtInScenario(context.req.param('name'))),
  );
  api.get('/filters', (context) => context.json(filterCatalog()));
  api.get('/geoid', async (context) => sendBytes(context, await service.geoid()));
  api.get('/preferences', (context) => context.json(service.preferences.read()));
  api.patch('/preferences', async (context) =>
    context.json(await service.preferences.update(await readBody(context, objectSchema))),
  );

  api.post('/sky', async (context) => {
    const order = await requests.perform('sky', await bodyWithScenario(context));
    return sendBytes(context, pack(await service.planSky(order, context.req.raw.signal)));
  });
  api.post('/flight', async (context) => {
    const scenario = await requests.perform('flight', await bodyWithScenario(context));
    return context.json(await service.flightOutcome(scenario, context.req.raw.signal));
  });

  addFileRoutes(api, service, requests);
  addRunRoutes(api, service);
  addTrashRoutes(api, service);
  addExperimentRoutes(api, service, requests);
  addJobRoutes(api, service, requests);
  addEventRoute(api, service);
  return api;
}

function bodyWithScenario(context: Context): Promise<Uint8Array> {
  return readBytes(context, LIMITS.scenarioFileBytes);
}

function sendDownload(context: Context, { fileName, mediaType, bytes }: Download): Response {
  context.header('Content-Disposition', `attachment; filename="${fileName}"`);
  return sendBytes(context, bytes, mediaType);
}

function addFileRoutes(api: Hono, service: Service, requests: RequestWorkers): void {
  api.post('/files', async (context) => {
    const bytes = await readBytes(context, LIMITS.dataFileBytes);
    const fileName = baseName(context.req.query('name') ?? '');
    const options = parseRequestPart(
      context.req.query('options') ?? '{}',
      trackOptionsSchema,
      'options',
    );
    return sendBytes(
      context,
      await service.readFile({ bytes, fileName, options }, context.req.raw.signal),
    );
  });
  api.get('/offers', (context) => context.json(service.offers.list()));
  api.delete('/offers/:id', async (context) => {
    const path = service.offers.take(idOf(context, 'file'));
    return sendBytes(context, await requests.perform('offeredFile', path));
  });
}

function addRunRoutes(api: Hono, service: Service): void {
  api.get('/health', async (context) => context.json(await service.health()));
  api.get('/runs', async (context) => {
    const name = context.req.query('phases') === 'none' ? 'runs without phases' : 'runs';
    return sendBytes(context, await service.listAsJson(name), JSON_TYPE);
  });
  api.post('/runs', async (context) => {
    const bytes = await readBytes(context, LIMITS.runFileBytes);
    return context.json(await service.importRun(bytes, 'the file'), 201);
  });
  api.get('/runs/:id', async (context) =>
    context.json(await service.showRun(idOf(context, 'run'))),
  );
  api.patch('/runs/:id', async (context) => {
    const changes = await readBody(context, objectSchema);
    return context.json(await service.annotateRun(idOf(context, 'run'), changes));
  });
  api.post('/runs/:id/bookmarks', async (context) => {
    const bookmark = await readBody(context, bookmarkChangeSchema);
    return context.json(await service.saveBookmark(idOf(context, 'run'), bookmark));
  });
  api.delete('/runs/:id/bookmarks', async (context) => {
    const asked = numberOrText(context.req.query('timeS') ?? '');
    const timeS = parseInput(bookmarkSchema.shape.timeS, asked, 'timeS');
    return context.json(await service.removeBookmark(idOf(context, 'run'), timeS));
  });
  api.get('/runs/:id/data', async (context) =>
    sendBytes(context, await service.loadPackedRun(idOf(context, 'run'), context.req.raw.signal)),
  );
  api.get('/runs/:id/export', async (context) => {
    const format = parseFormat(EXPORT_FORMAT_NAMES, context.req.query('format'));
    const [id, filter] = [idOf(context, 'run'), context.req.query('filter')];
    return sendDownload(
      context,
      await service.exportRun(id, format, filter, context.req.raw.signal),
    );
  });
}

function addTrashRoutes(api: Hono, service: Service): void {
  api.delete('/runs/:id', async (context) => {
    await service.trashRun(idOf(context, 'run'));
    return context.body(null, 204);
  });
  api.get('/trash', async (context) =>
    sendBytes(context, await service.listAsJson('trash'), JSON_TYPE),
  );
  api.post('/trash/:id/restore', async (context) =>
    context.json(await service.restoreRun(idOf(context, 'run'))),
  );
  api.delete('/trash', async (context) => {
    await service.emptyTrash();
    return context.body(null, 204);
  });
}

function addExperimentRoutes(api: Hono, service: Service, requests: RequestWorkers): void {
  api.get('/experiments', async (context) => context.json((await service.listExperiments()).sound));
  api.post('/experiments', async (context) => {
    const { title, plan } = await requests.perform('experiment', await bodyWithScenario(context));
    const job = service.jobs.start(title, async (supervision) => ({
      experiment: await service.createExperiment(plan, supervision),
    }));
    return context.json(job, 202);
  });
  api.post('/experiments/import', async (context) => {
    const bytes = await readBytes(context, LIMITS.runFileBytes);
    return context.json(await service.importExperiment(bytes, 'the file'), 201);
  });
  api.get('/experiments/:id/data', async (context) => {
    const id = idOf(context, 'experiment');
    return sendBytes(context, await service.loadPackedExperiment(id, context.req.raw.signal));
  });
  api.get('/experiments/:id/export', async (context) => {
    const format = parseFormat(EXPERIMENT_EXPORT_FORMAT_NAMES, context.req.query('format'));
    const id = idOf(context, 'experiment');
    return sendDownload(
      context,
      await service.exportExperiment(id, format, context.req.raw.signal),
    );
  });
  api.post('/experiments/:id/trials', async (context) => {
    const asked = await readBody(context, trialRequestSchema);
    const trial = { experimentId: idOf(context, 'experiment'), ...asked };
    const opened = await service.openTrial(trial, (packed) =>
      requests.perform('trial', { packed, trial }),
    );
    return context.json(opened, 'job' in opened ? 202 : 200);
  });
  api.delete('/experiments/:id', async (context) => {
    await service.deleteExperiment(idOf(context, 'experiment'));
    return context.body(null, 204);
  });
}

function addJobRoutes(api: Hono, service: Service, requests: RequestWorkers): void {
  const { jobs } = service;
  api.post('/jobs', async (context) => {
    const { title, plan } = await requests.perform('run', await bodyWithScenario(context));
    const job = jobs.start(title, async (supervision) => ({
      run: await service.createRun(plan, supervision),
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
      run: await service.solve(plan, supervision),
    }));
    return context.json(job, 202);
  });
  api.post('/runs/:id/solutions', async (context) => {
    const { filters } = await readBody(context, group({ filters: filtersSchema }));
    const plan = await service.planFilters(idOf(context, 'run'), filters);
    const title = `Add ${listed(plan.filters, 'and')} to run ${plan.id}`;
    const job = jobs.start(title, async (supervision) => ({
      run: await service.addFilters(plan, supervision),
    }));
    return context.json(job, 202);
  });
  let repairId: number | undefined;
  api.post('/repair', (context) => {
    // A second click, or a second tab, joins the repair that is under way.
    const underWay = jobs.list().find(({ id, status }) => id === repairId && status === 'running');
    const job =
      underWay ??
      jobs.start('Repair the archive', async (supervision) => ({
        repair: await service.repair(undefined, supervision),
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
      // Whoever connects, or connects again, may have missed a change.
      forward({ type: 'archive-changed' });
      if (service.offers.list().length > 0) forward({ type: 'files-offered' });
      await new Promise<void>((resolve) => stream.onAbort(resolve));
      service.events.off('event', forward);
    }),
  );
}
