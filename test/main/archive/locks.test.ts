import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, truncateSync } from 'node:fs';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { PELORUS } from '../../../scripts/serve.js';
import { planExperiment } from '../../../src/main/service/experimentPlan';
import { openCommandService } from '../../../src/main/service/installation';
import { planRun } from '../../../src/main/service/runPlan';
import { INSTALLATION, pelorus, pelorusJson, scratchPaths } from '../../support/app';
import { execute, filled, using } from '../../support/archives';
import { study } from '../../support/scenarios';
import { serverOn } from '../../support/servers';

const scratch = scratchPaths();
const SHORT = { assignments: ['untilS=10'], filters: ['case-21'] };
const READING = 'BEGIN; SELECT count(*) FROM runs';

/** Gives the function that releases the lock. */
function lock(path: string, sql: string): () => void {
  const database = new Database(path).exec(sql);
  onTestFinished(() => void database.close());
  return () => database.exec('ROLLBACK');
}

const keptFileIn = (message: string) => /kept in (.+?\.pelorus)/.exec(message)[1];

test('only the requests that need the lock wait for it, and changes keep their order', async () => {
  const path = filled(scratch(), 'a', 'b');
  const { send, ask } = await serverOn(path);
  for (const [sql, blocksReaders] of [
    ['BEGIN IMMEDIATE', false],
    [READING, false],
    ['BEGIN EXCLUSIVE', true],
  ]) {
    await send('PATCH', '/runs/1', { name: 'Before' });
    const release = lock(path, sql);
    const changes = [];
    for (const name of ['First', 'Second']) {
      changes.push(ask('PATCH', '/runs/1', { name }));
      const others = [
        '/',
        '/runs',
        '/runs/2',
        '/trash',
        '/experiments',
        '/health',
        '/preferences',
        '/jobs',
      ];
      for (const other of blocksReaders ? others : [...others, '/runs/2/data']) {
        expect((await send('GET', other)).status, other).toBe(200);
      }
    }
    expect((await ask('GET', '/runs/1')).name).toBe('Before');
    release();
    await Promise.all(changes);
    expect((await ask('GET', '/runs')).map(({ name }) => name)).toEqual(['b', 'Second']);
  }
});

test('the app starts on a locked archive; a run waits in a file, which goes once it is saved', async () => {
  const path = filled(scratch(), 'a');
  const release = lock(path, 'BEGIN EXCLUSIVE');
  const { ask, ending } = await serverOn(path);
  const [saved, cancelled] = [
    await ask('POST', '/jobs', SHORT),
    await ask('POST', '/jobs', { ...SHORT, name: 'Kept' }),
  ];
  const stageOf = async ({ id }) => (await ask('GET', `/jobs/${id}`)).progress.stage;
  for (const job of [saved, cancelled]) {
    await expect.poll(() => stageOf(job), { timeout: 50_000 }).toMatch(/kept in/);
  }
  const waiting = keptFileIn(await stageOf(saved));
  const { status, message } = await ask('DELETE', `/jobs/${cancelled.id}`);
  expect([status, existsSync(waiting)]).toEqual(['failed', true]);

  release();
  expect([(await ending(saved)).run.id, existsSync(waiting)]).toEqual([2, false]);
  expect(await ask('POST', '/runs', readFileSync(keptFileIn(message)))).toMatchObject({
    id: 3,
    name: 'Kept',
  });
});

test('a command that is interrupted behind a reader has already kept its run', async () => {
  const path = filled(scratch(), 'a');
  const release = lock(path, READING);
  const child = spawn(process.execPath, [PELORUS, 'run', '--until', '10', '--archive', path]);
  const [warning] = await once(child.stderr, 'data');
  child.kill('SIGINT');
  await once(child, 'close');
  release();
  expect(pelorusJson(path, 'import', keptFileIn(String(warning)))).toMatchObject({
    id: 2,
    durationS: 10,
  });
});

test('what is computed for a run that is deleted, or an archive that is cut meanwhile, is kept', async () => {
  const failureOf = async (mishap: (path: string) => void, work) => {
    const path = filled(scratch(), 'a');
    const service = openCommandService(INSTALLATION, path);
    const failure = await work(service, { onCommitting: () => mishap(path) }).catch(
      (error) => error,
    );
    await service.close();
    return failure.message;
  };
  const target = scratch();

  const deleted = await failureOf(
    (path) => using(path, (archive) => archive.delete(1)),
    (service, supervision) =>
      service.solutions.add({ id: 1, filters: ['case-3'], files: [] }, supervision),
  );
  expect(deleted).toMatch(/^run 1 is not in the archive/);
  const { name, solutions } = pelorusJson(target, 'import', keptFileIn(deleted));
  expect([name, ...solutions.map(({ filter }) => filter)]).toEqual([
    'a',
    'case-1',
    'case-21',
    'case-3',
  ]);

  const cut = await failureOf(
    (path) => truncateSync(path, 40_000),
    (service, supervision) => service.runs.create(planRun(study('untilS=10')), supervision),
  );
  expect(cut).toMatch(/is damaged.*pelorus repair.*kept in/);

  const plan = planExperiment('montecarlo', study('untilS=10'), { seeds: '1-2', workers: 1 });
  const upgraded = await failureOf(
    (path) => execute(path, 'PRAGMA user_version = 99'),
    (service, supervision) => service.experiments.create(plan, supervision),
  );
  expect(pelorus(target, 'import', keptFileIn(upgraded)).stdout).toMatch(/^Imported experiment 1/);
  expect(using(target, ({ experiments }) => experiments.load(1))).toMatchObject({
    trials: 2,
    solutions: { length: 3 },
  });
});

test('a mistyped archive is an error for all that needs one, and is not made', () => {
  const [path, mistyped] = [scratch(), scratch()];
  for (const args of [['list'], ['experiments'], ['add', '1', '--filter', 'imm']]) {
    expect(pelorus(path, ...args, '--archive', mistyped)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`No such archive: ${mistyped}`),
    });
  }
  expect([pelorusJson(path, 'list'), existsSync(path), existsSync(mistyped)]).toEqual([
    [],
    false,
    false,
  ]);
});
