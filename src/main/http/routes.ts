import { Hono } from 'hono';
import { streamSSE } from 'hono/streaming';
import type { ServerEvent } from '@shared/api';
import { EXPERIMENT_TITLES } from '@shared/experiments/experiment';
import { group, parseInput } from '@shared/fields';
import { listed } from '@shared/format';
import { LIMITS } from '@shared/limits';
import { numberOrText } from '@shared/numbers';
import { bookmarkChangeSchema, bookmarkSchema } from '@shared/run/annotations';
import { pack } from '@shared/run/pack';
import type { RunSummary } from '@shared/run/summary';
import { scenarioSchema } from '@shared/scenario/scenario';
import { planRequestSchema } from '@shared/sky/planning';
import { baseName } from '@shared/text';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import { filterCatalog } from '../filters/catalog';
import { exportRun, parseExportFormat } from '../formats/exportRun';
import { planExperiment } from '../service/experimentPlan';
import { planRun } from '../service/runPlan';
import { builtInScenario, scenarioCatalog } from '../service/scenarios';
import type { Service } from '../service/service';
import {
  experimentRequestSchema,
  filtersSchema,
  idOf,
  limitBody,
  objectSchema,
  parseRequestPart,
  readBody,
  requestedScenario,
  runRequestSchema,
  trialRequestSchema,
} from './requests';
import { addSolveRoutes } from './solveRoutes';

const PACKED = { 'Content-Type': 'application/octet-stream' };

export function apiRoutes(service: Service): Hono {
  const api = new Hono();
  // Routes that take a file answer before the limit on all the others is reached.
  addFileRoutes(api, service);
  addSolveRoutes(api, service);
  api.use((context, next) => {
    const carriesScenario = /\/(?:jobs|experiments|sky|flight)$/.test(context.req.path);
    return limitBody(carriesScenario ? LIMITS.scenarioFileBytes : LIMITS.requestBodyBytes)(
      context,
      next,
    );
  });

  api.get('/scenarios', (context) => context.json(scenarioCatalog()));
  api.get('/scenarios/:name', (context) =>
    context.json(builtInScenario(context.req.param('name'))),
  );
  api.get('/filters', (context) => context.json(filterCatalog()));
  api.get('/preferences', (context) => context.json(service.preferences.read()));
  api.patch('/preferences', async (context) =>
    context.json(service.preferences.update(await readBody(context, objectSchema))),
  );

  api.post('/sky', async (context) => {
    const order = await readBody(context, planRequestSchema);
    return context.body(pack(await service.planSky(order, context.req.raw.signal)), 200, PACKED);
  });

  api.post('/flight', async (context) => {
    const scenario = await readBody(context, scenarioSchema);
    return context.json(await service.flightOutcome(scenario, context.req.raw.signal));
  });

  addRunRoutes(api, service);
  addTrashRoutes(api, service);
  addExperimentRoutes(api, service);
  addJobRoutes(api, service);
  return api;
}

function addFileRoutes(api: Hono, service: Service): void {
  api.post('/runs', limitBody(LIMITS.runFileBytes), async (context) => {
    const bytes = new Uint8Array(await context.req.arrayBuffer());
    return context.json(service.importRun(bytes, 'the file'), 201);
  });
  api.post('/files', limitBody(LIMITS.dataFileBytes), async (context) => {
    const fileName = baseName(context.req.query('name') ?? '');
    const options = parseRequestPart(
      context.req.query('options') ?? '{}',
      trackOptionsSchema,
      'options',
    );
    const bytes = new Uint8Array(await context.req.arrayBuffer());
    const report = await service.readFile({ bytes, fileName, options }, context.req.raw.signal);
    return context.body(pack(report), 200, PACKED);
  });
  api.get('/offers', (context) => context.json(service.offers.list()));
  api.delete('/offers/:id', (context) =>
    context.body(service.offers.take(idOf(context, 'file')), 200, PACKED),
  );
}

function addRunRoutes(api: Hono, service: Service): void {
  api.get('/health', (context) => context.json(service.health()));
  api.get('/runs', (context) => {
    const runs = service.listRuns();
    return context.json(context.req.query('phases') === 'none' ? runs.map(withoutPhases) : runs);
  });
  api.get('/runs/:id', (context) => context.json(service.showRun(idOf(context, 'run'))));
  api.patch('/runs/:id', async (context) =>
    context.json(service.annotateRun(idOf(context, 'run'), await readBody(context, objectSchema))),
  );
  api.post('/runs/:id/bookmarks', async (context) => {
    const bookmark = await readBody(context, bookmarkChangeSchema);
    return context.json(service.saveBookmark(idOf(context, 'run'), bookmark));
  });
  api.delete('/runs/:id/bookmarks', (context) => {
    const asked = numberOrText(context.req.query('timeS') ?? '');
    const timeS = parseInput(bookmarkSchema.shape.timeS, asked, 'timeS');
    return context.json(service.removeBookmark(idOf(context, 'run'), timeS));
  });
  api.get('/runs/:id/data', (context) => {
    const packed = pack(service.loadRun(idOf(context, 'run')));
    return context.body(packed, 200, PACKED);
  });
  api.get('/runs/:id/export', (context) => {
    const format = parseExportFormat(context.req.query('format'));
    const file = exportRun(
      service.loadRun(idOf(context, 'run')),
      format,
      context.req.query('filter'),
    );
    return context.body(file.content, 200, {
      'Content-Type': file.mediaType,
      'Content-Disposition': `attachment; filename="${file.fileName}"`,
    });
  });
}

/** They are five sixths of a summary, and a list does not show them. */
function withoutPhases(run: RunSummary): RunSummary {
  return { ...run, solutions: run.solutions.map((solution) => ({ ...solution, phases: [] })) };
}

function addTrashRoutes(api: Hono, service: Service): void {
  api.delete('/runs/:id', (context) => {
    service.trashRun(idOf(context, 'run'));
    return context.body(null, 204);
  });
  api.get('/trash', (context) => context.json(service.listTrash()));
  api.post('/trash/:id/restore', (context) =>
    context.json(service.restoreRun(idOf(context, 'run'))),
  );
  api.delete('/trash', (context) => {
    service.emptyTrash();
    return context.body(null, 204);
  });
}

function addExperimentRoutes(api: Hono, service: Service): void {
  api.get('/experiments', (context) => context.json(service.listExperiments()));
  api.post('/experiments', async (context) => {
    const { kind, scenario, ...options } = await readBody(context, experimentRequestSchema);
    const plan = planExperiment(kind, requestedScenario(scenario), options);
    const title = [...new Set([EXPERIMENT_TITLES[kind], plan.name])].join(': ');
    const job = service.jobs.start(title, async (supervision) => ({
      experiment: await service.createExperiment(plan, supervision),
    }));
    return context.json(job, 202);
  });
  api.get('/experiments/:id/data', (context) =>
    context.body(pack(service.loadExperiment(idOf(context, 'experiment'))), 200, PACKED),
  );
  api.post('/experiments/:id/trials', async (context) => {
    const trial = await readBody(context, trialRequestSchema);
    const opened = service.openTrial({ experimentId: idOf(context, 'experiment'), ...trial });
    return context.json(opened, 'job' in opened ? 202 : 200);
  });
  api.delete('/experiments/:id', (context) => {
    service.deleteExperiment(idOf(context, 'experiment'));
    return context.body(null, 204);
  });
}

function addJobRoutes(api: Hono, service: Service): void {
  const { jobs } = service;
  api.post('/jobs', async (context) => {
    const { scenario, ...options } = await readBody(context, runRequestSchema);
    const plan = planRun(requestedScenario(scenario), options);
    return context.json(
      jobs.start(plan.name, async (supervision) => ({
        run: await service.createRun(plan, supervision),
      })),
      202,
    );
  });
  api.post('/runs/:id/solutions', async (context) => {
    const { filters } = await readBody(context, group({ filters: filtersSchema }));
    const plan = service.planFilters(idOf(context, 'run'), filters);
    return context.json(
      jobs.start(`Add ${listed(plan.filters, 'and')} to run ${plan.id}`, async (supervision) => ({
        run: await service.addFilters(plan, supervision),
      })),
      202,
    );
  });
  api.get('/jobs', (context) => context.json(jobs.list()));
  api.get('/jobs/:id', (context) => context.json(jobs.get(idOf(context, 'job'))));
  api.delete('/jobs/:id', (context) => context.json(jobs.cancel(idOf(context, 'job'))));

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
