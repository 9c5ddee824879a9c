/** The routes that change a run's solutions, and what each version of the API gives of the result. */
import { expect, onTestFinished, test } from 'vitest';
import { unpack } from '@shared/pack';
import { unpackOpenRun } from '@shared/run/codec';
import { openCommandService } from '../../../src/main/service/installation';
import { INSTALLATION, scratchPaths } from '../../support/app';
import { filled } from '../../support/archives';
import { serverOn } from '../../support/servers';

const scratch = scratchPaths();
const namesOf = ({ solutions }) => solutions.map(({ filter }) => filter);

test('a solution is imported, renamed, made the reference and removed, and v1 does not see it', async () => {
  const { ask, send, ending } = await serverOn(filled(scratch(), 'a'));
  const bytesOf = async (path: string) => (await send('GET', path)).bytes();
  const oldRoutes = () => Promise.all(['/runs/1/data', '/runs/1/export?format=run'].map(bytesOf));
  const [oldData, oldFile] = await oldRoutes();
  const before = await ask('GET', '/runs/1');

  const pos = await bytesOf('/runs/1/export?format=pos&filter=case-21');
  const job = await ask('POST', '/runs/1/solutions/import?fileName=logs/copy.pos', pos);
  expect(job).toMatchObject({ status: 'running', title: 'Add copy to run 1' });
  expect(namesOf((await ending(job)).run)).toEqual(['case-1', 'case-21', 'copy']);

  const name = '../é "&?#%\\';
  const query = new URLSearchParams({ name });
  await ask('PATCH', '/runs/1/solutions?name=copy', { name });
  const compared = await ask('PUT', '/runs/1/reference', { name });
  // The file has positions to a tenth of a millimetre.
  expect(compared.solutions[1].measures.rssPositionErrorM).toBeLessThan(1e-3);
  const { summary, run } = unpackOpenRun(await bytesOf('/api/v2/runs/1/data'));
  expect([summary, run.referenceSolution]).toEqual([compared, name]);
  const csv = await send(
    'GET',
    `/api/v2/runs/1/export?format=csv&filter=${encodeURIComponent(name)}`,
  );
  expect(csv.headers.get('content-disposition')).toMatch(/^attachment; filename="[\w.-]+"$/);

  const [data, file] = await oldRoutes();
  expect([unpack(data), file]).toEqual([unpack(oldData), oldFile]);
  expect(new TextDecoder().decode(file.subarray(0, 14))).toBe('PELORUS RUN 1\n');
  const copy = await ask('POST', '/runs', await bytesOf('/api/v2/runs/1/export?format=run'));
  expect(copy).toEqual({ ...compared, id: 2 });

  expect(await ask('DELETE', `/runs/1/solutions?${query}`)).toEqual(before);
});

test('an import that fails or is cancelled changes nothing', async () => {
  const { ask, send, ending } = await serverOn(filled(scratch(), 'a'));
  const start = (bytes: Uint8Array) =>
    ask('POST', '/runs/1/solutions/import?fileName=a.pos', bytes);
  expect(await ending(await start(Buffer.from('Dear diary')))).toMatchObject({
    status: 'failed',
    message: expect.stringContaining('a.pos'),
  });
  // The rows are repeated, so that the file is still being read when the job is cancelled.
  const pos = await (await send('GET', '/runs/1/export?format=pos')).text();
  const { id } = await start(Buffer.from(pos + pos.replace(/^%.*\n/gm, '').repeat(300)));
  expect((await ask('DELETE', `/jobs/${id}`)).status).toBe('cancelled');
  expect(namesOf(await ask('GET', '/runs/1'))).toEqual(['case-1', 'case-21']);
});

test('a filter that was computed while another process changed the run joins it as it is now', async () => {
  const path = filled(scratch(), 'a');
  const [ours, theirs] = [0, 1].map(() => openCommandService(INSTALLATION, path));
  onTestFinished(() => Promise.all([ours.close(), theirs.close()]));
  const { promise: isLoaded, resolve: onProgress } = Promise.withResolvers();
  const plan = await ours.solutions.planAddition(1, { filters: ['case-3'] });
  const adding = ours.solutions.add(plan, { onProgress });
  await isLoaded;
  await theirs.solutions.edit(1, [
    { kind: 'remove', name: 'case-1' },
    { kind: 'reference', name: 'case-21' },
  ]);

  const added = await adding;
  expect([namesOf(added), added.reference]).toEqual([['case-21', 'case-3'], 'case-21']);
  expect(await theirs.solutions.edit(1, [])).toEqual(added);
});

test('a file that is added twice at once gets two names', async () => {
  const service = openCommandService(INSTALLATION, filled(scratch(), 'a'));
  onTestFinished(() => service.close());
  const { bytes, fileName } = await service.runs.export(1, { format: 'pos', runFormat: 2 });
  const plan = await service.solutions.planAddition(1, {
    files: [{ bytes, fileName, options: {} }],
  });
  await Promise.all([service.solutions.add(plan, {}), service.solutions.add(plan, {})]);
  expect(namesOf(await service.runs.summary(1)).slice(2)).toEqual([
    'run-1-case-1',
    'run-1-case-1 2',
  ]);
});
