/** The routes of archived runs: their summaries, contents, annotations, solutions and trash. */
import type { Context, Hono } from 'hono';
import * as z from 'zod';
import type { Job } from '@shared/api';
import { EXPORT_FORMAT_NAMES, parseFormat } from '@shared/exportFormats';
import { group, parseInput } from '@shared/fields';
import { listed } from '@shared/format';
import { LIMITS } from '@shared/limits';
import { numberOrText } from '@shared/numbers';
import {
  annotationChangesSchema,
  bookmarkChangeSchema,
  bookmarkSchema,
} from '@shared/run/annotations';
import type { SolutionEdit } from '../analysis/editRun';
import type { RunFormat } from '../jobs/work';
import type { Service } from '../service/service';
import type { AdditionRequest } from '../service/solutions';
import { readBytes, sendBytes, sendDownload } from './bodies';
import {
  filtersSchema,
  idOf,
  objectSchema,
  readBody,
  readUploadedFile,
  stringSchema,
} from './requests';

const JSON_TYPE = 'application/json';

const addedFiltersSchema = group({ filters: filtersSchema });
const newNameSchema = group({ name: stringSchema });
const referenceSchema = group({
  name: z.string({ error: 'must be the name of a solution, or null' }).nullable(),
});

export function addRunRoutes(api: Hono, { runs }: Service): void {
  api.get('/runs', async (context) => {
    const name = context.req.query('phases') === 'none' ? 'runs without phases' : 'runs';
    return sendBytes(context, await runs.listAsJson(name), JSON_TYPE);
  });
  api.post('/runs', async (context) => {
    const bytes = await readBytes(context, LIMITS.runFileBytes);
    return context.json(await runs.import(bytes, 'the file'), 201);
  });
  api.get('/runs/:id', async (context) => context.json(await runs.summary(idOf(context, 'run'))));
  api.patch('/runs/:id', async (context) => {
    const body = await readBody(context, objectSchema);
    const changes = parseInput(annotationChangesSchema, body, 'run');
    return context.json(await runs.annotate(idOf(context, 'run'), changes));
  });
  api.post('/runs/:id/bookmarks', async (context) => {
    const bookmark = await readBody(context, bookmarkChangeSchema);
    return context.json(await runs.saveBookmark(idOf(context, 'run'), bookmark));
  });
  api.delete('/runs/:id/bookmarks', async (context) => {
    const asked = numberOrText(context.req.query('timeS') ?? '');
    const timeS = parseInput(bookmarkSchema.shape.timeS, asked, 'timeS');
    return context.json(await runs.removeBookmark(idOf(context, 'run'), timeS));
  });
}

/**
 * These routes send a whole run, so each version of the API has them, with its own format of a run.
 */
export function addRunContentRoutes(api: Hono, { runs }: Service, runFormat: RunFormat): void {
  api.get('/runs/:id/data', async (context) => {
    const { signal } = context.req.raw;
    return sendBytes(context, await runs.loadPacked(idOf(context, 'run'), runFormat, signal));
  });
  api.get('/runs/:id/export', async (context) => {
    const format = parseFormat(EXPORT_FORMAT_NAMES, context.req.query('format'));
    const request = { format, filter: context.req.query('filter'), runFormat };
    const download = await runs.export(idOf(context, 'run'), request, context.req.raw.signal);
    return sendDownload(context, download);
  });
}

/** A solution's name is any text, even "..", so it goes in the query and never in the path. */
export function addSolutionRoutes(api: Hono, { solutions, jobs }: Service): void {
  const startAddition = async (id: number, request: AdditionRequest): Promise<Job> => {
    const plan = await solutions.planAddition(id, request);
    const names = [...plan.filters, ...plan.files.map(({ name }) => name)];
    return jobs.start(`Add ${listed(names, 'and')} to run ${id}`, async (supervision) => ({
      run: await solutions.add(plan, supervision),
    }));
  };
  const edit = async (context: Context, change: SolutionEdit): Promise<Response> =>
    context.json(await solutions.edit(idOf(context, 'run'), [change]));
  const nameOf = (context: Context): string =>
    parseInput(stringSchema, context.req.query('name'), 'name');

  api.post('/runs/:id/solutions', async (context) => {
    const request = await readBody(context, addedFiltersSchema);
    return context.json(await startAddition(idOf(context, 'run'), request), 202);
  });
  api.post('/runs/:id/solutions/import', async (context) => {
    const file = await readUploadedFile(context, context.req.query('fileName'));
    const files = [{ ...file, name: context.req.query('name') }];
    return context.json(await startAddition(idOf(context, 'run'), { files }), 202);
  });
  api.patch('/runs/:id/solutions', async (context) => {
    const { name: newName } = await readBody(context, newNameSchema);
    return edit(context, { kind: 'rename', name: nameOf(context), newName });
  });
  api.delete('/runs/:id/solutions', (context) =>
    edit(context, { kind: 'remove', name: nameOf(context) }),
  );
  api.put('/runs/:id/reference', async (context) => {
    const { name } = await readBody(context, referenceSchema);
    return edit(context, { kind: 'reference', name });
  });
}

export function addTrashRoutes(api: Hono, { runs }: Service): void {
  api.delete('/runs/:id', async (context) => {
    await runs.trash(idOf(context, 'run'));
    return context.body(null, 204);
  });
  api.get('/trash', async (context) =>
    sendBytes(context, await runs.listAsJson('trash'), JSON_TYPE),
  );
  api.post('/trash/:id/restore', async (context) =>
    context.json(await runs.restore(idOf(context, 'run'))),
  );
  api.delete('/trash', async (context) => {
    await runs.emptyTrash();
    return context.body(null, 204);
  });
}
