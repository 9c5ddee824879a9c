import { Hono, type Context } from 'hono';
import { streamSSE } from 'hono/streaming';
import * as z from 'zod';
import type { RunRequest, ServerEvent } from '@shared/api';
import { InputError } from '@shared/errors';
import { group, list, nameSchema, parseInput, seedSchema } from '@shared/fields';
import { LIMITS } from '@shared/limits';
import { pack } from '@shared/run/pack';
import { filterCatalog } from '../filters/catalog';
import { findExportFormat } from '../formats/exportFormats';
import { parseId } from '../service/ids';
import { planRun } from '../service/runPlan';
import { builtInScenario, scenarioCatalog } from '../service/scenarios';
import type { Service } from '../service/service';

const textSchema = z.string({ error: 'must be text' });

const runRequestSchema: z.ZodType<RunRequest> = group({
  scenario: textSchema.optional(),
  filters: list(textSchema, [1, LIMITS.filtersPerRun], 'filters').optional(),
  seed: seedSchema.optional(),
  name: nameSchema.optional(),
});

const renameSchema = group({ name: nameSchema });

export function apiRoutes(service: Service): Hono {
  const api = new Hono();
  const runId = (context: Context): number => parseId(context.req.param('id') ?? '', 'run');
  const jobId = (context: Context): number => parseId(context.req.param('id') ?? '', 'job');

  api.get('/scenarios', (context) => context.json(scenarioCatalog()));
  api.get('/filters', (context) => context.json(filterCatalog()));

  api.get('/runs', (context) => context.json(service.listRuns()));
  api.get('/runs/:id', (context) => context.json(service.showRun(runId(context))));
  api.patch('/runs/:id', async (context) => {
    const { name } = await readBody(context, renameSchema);
    return context.json(service.renameRun(runId(context), name));
  });
  api.delete('/runs/:id', (context) => {
    service.deleteRun(runId(context));
    return context.body(null, 204);
  });
  api.get('/runs/:id/data', (context) => {
    const packed = pack(service.loadRun(runId(context)));
    return context.body(packed, 200, { 'Content-Type': 'application/octet-stream' });
  });
  api.get('/runs/:id/export', (context) => {
    const id = runId(context);
    const format = findExportFormat(context.req.query('format'));
    const { filter, content } = service.exportRun(id, format, context.req.query('filter'));
    const fileName = `run-${id}-${filter.replace(/[^\w.]+/g, '-')}.${format.name}`;
    return context.body(content, 200, {
      'Content-Type': format.mediaType,
      'Content-Disposition': `attachment; filename="${fileName}"`,
    });
  });

  api.post('/jobs', async (context) => {
    const { scenario, ...options } = await readBody(context, runRequestSchema);
    return context.json(service.startRun(planRun(builtInScenario(scenario), options)), 202);
  });
  api.get('/jobs/:id', (context) => context.json(service.jobs.get(jobId(context))));
  api.delete('/jobs/:id', (context) => context.json(service.jobs.cancel(jobId(context))));

  api.get('/events', (context) =>
    streamSSE(context, async (stream) => {
      const forward = (event: ServerEvent): void =>
        void stream.writeSSE({ data: JSON.stringify(event) });
      service.events.on('event', forward);
      // Whoever connects, or connects again, may have missed a change.
      forward({ type: 'runs-changed' });
      await new Promise<void>((resolve) => stream.onAbort(resolve));
      service.events.off('event', forward);
    }),
  );
  return api;
}

async function readBody<Body>(context: Context, schema: z.ZodType<Body>): Promise<Body> {
  const text = await context.req.text();
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    throw new InputError('request must be JSON');
  }
  return parseInput(schema, body, 'request');
}
