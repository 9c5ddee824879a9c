/** Changes from two tabs, trials, and the list of jobs. */
import { expect, test } from 'vitest';
import { pelorus, pelorusJson, readCsv, scratchPaths } from '../../support/app';
import { filled } from '../../support/archives';
import { serverOn } from '../../support/servers';

const scratch = scratchPaths();

test('no change to a run undoes another that was made meanwhile', async () => {
  const path = filled(scratch(), 'a');
  const { ask, send } = await serverOn(path);
  const marks = async () =>
    (await ask('GET', '/runs/1')).bookmarks.map(({ timeS, note }) => `${timeS} ${note}`);
  await ask('DELETE', '/runs/1/bookmarks?timeS=5');
  await Promise.all(
    [30, 1.25, 20].map((timeS) => ask('POST', '/runs/1/bookmarks', { timeS, note: 'new' })),
  );
  await ask('POST', '/runs/1/bookmarks', { timeS: 5, note: 'z', previousNote: null });
  await ask('POST', '/runs/1/bookmarks', { timeS: 20, note: 'edited', previousNote: 'new' });
  const late = await send('POST', '/runs/1/bookmarks', {
    timeS: 30,
    note: 'late',
    previousNote: null,
  });
  expect([late.status, await marks()]).toEqual([409, ['1.25 new', '5 z', '20 edited', '30 new']]);

  const previous = { name: 'a', tags: ['x'], notes: 'y' };
  pelorusJson(path, 'edit', '1', '--add-tag', 'theirs', '--notes', 'Theirs');
  const merged = await ask('PATCH', '/runs/1', {
    name: 'Mine',
    tags: ['mine'],
    notes: 'y',
    previous,
  });
  expect(merged).toMatchObject({ name: 'Mine', tags: ['theirs', 'mine'], notes: 'Theirs' });
  expect((await send('PATCH', '/runs/1', { tags: [], notes: 'Mine', previous })).status).toBe(409);
  expect(pelorusJson(path, 'edit', '1', '--remove-tag', 'theirs')).toMatchObject({
    tags: ['mine'],
    notes: 'Theirs',
  });
});

test('a trial is flown once, and no other run is ever taken for it', async () => {
  const path = filled(scratch(), 'a');
  const { ask, send, ending } = await serverOn(path);
  const flight = { assignments: ['untilS=10'], filters: ['case-21'] };
  const sweep = {
    kind: 'sweep',
    ...flight,
    vary: ['receiver.maskDeg=5,10'],
    seeds: '1-2',
    name: 'Masks',
  };
  await ending(await ask('POST', '/experiments', { ...sweep, workers: 1 }));
  const { solutions } = await ask('GET', '/experiments/1/export?format=json');
  const trial = { filter: solutions[0].filter, assignments: ['receiver.maskDeg=5'], seed: 2 };
  const open = (changes = {}) => ask('POST', '/experiments/1/trials', { ...trial, ...changes });

  const [first, second] = await Promise.all([open(), open()]);
  expect(second.job.id).toBe(first.job.id);
  const { run } = await ending(first.job);
  expect(run).toMatchObject({ seed: 2, trial: { experimentId: 1, ...trial } });
  expect((await open({ seed: 3 })).error).toMatch(/seed must be one of experiment 1/);
  expect((await open({ assignments: [] })).error).toMatch(/has no trial/);

  // Each of these has its name and its seed.
  await ending(await ask('POST', '/jobs', { ...flight, name: run.name, seed: 2 }));
  const file = await (await send('GET', `/runs/${run.id}/export?format=run`)).bytes();
  expect(await ask('POST', '/runs', file)).not.toHaveProperty('trial');
  await ask('PATCH', `/runs/${run.id}`, { name: 'Renamed' });
  await ending(await ask('POST', `/runs/${run.id}/solutions`, { filters: ['case-3'] }));
  expect((await open()).run).toMatchObject({ id: run.id, name: 'Renamed' });

  const jobs = await ask('GET', '/jobs');
  expect(jobs.map(({ title }) => title)).toEqual([
    'Sweep: Masks',
    run.name,
    run.name,
    'Add case-3 to run 2',
  ]);
  expect(jobs.every(({ startedAt, endedAt }) => Date.parse(endedAt) >= Date.parse(startedAt))).toBe(
    true,
  );

  const table = await (await send('GET', '/experiments/1/export?format=csv')).text();
  expect(pelorus(path, 'experiments', '1', '--format', 'csv').stdout).toBe(table);
  expect(readCsv(table).length).toBeGreaterThanOrEqual(2);
});
