import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { PELORUS } from '../../../scripts/serve.js';
import { packRun } from '../../../src/main/archive/packedRun';
import { writeRunFile } from '../../../src/main/formats/run/runFile';
import { openCommandService } from '../../../src/main/service/installation';
import { planRun } from '../../../src/main/service/runPlan';
import { INSTALLATION, scratchPaths } from '../../support/app';
import { filled, run, stored, using } from '../../support/archives';
import { fixture } from '../../support/fixtures';
import { openRun, study } from '../../support/scenarios';

const scratch = scratchPaths();
const isPosix = process.platform !== 'win32';
const NOBODY = 65_534;

// A run that cannot be saved is kept in one of these folders, which must not be the user's own.
beforeEach(() => {
  for (const name of ['XDG_DATA_HOME', 'TMPDIR']) {
    const folder = scratch(name);
    mkdirSync(folder);
    vi.stubEnv(name, folder);
  }
  return () => void vi.unstubAllEnvs();
});

function serviceOn(archive: string, installation = INSTALLATION) {
  const service = openCommandService(installation, archive);
  onTestFinished(() => service.close());
  return service;
}

test('a full disk says so, and once there is room the same archive saves again', () => {
  using(filled(scratch(), 'a'), (archive) => {
    archive.list();
    const { database } = archive.connection;
    database.pragma(`max_page_count = ${database.pragma('page_count', { simple: true }) + 2}`);
    expect(() => archive.save(stored('b'))).toThrow(/^the run was not saved: the disk .* is full/);
    expect(archive.list()).toHaveLength(1);
    expect(archive.load(1).run).toEqual(run);
    database.pragma('max_page_count = 9999');
    expect(archive.save(stored('b')).id).toBe(2);
  });
});

describe.skipIf(!isPosix)('a disk that stops taking bytes', () => {
  const limited = (bytes: number, ...args: string[]) => {
    const script = `ulimit -f ${Math.ceil(bytes / 1024)}; exec "$@"`;
    return spawnSync('bash', ['-c', script, '-', process.execPath, PELORUS, ...args], {
      encoding: 'utf8',
    });
  };

  test('leaves the archive as it was', () => {
    const path = filled(scratch(), 'a');
    const before = readFileSync(path);
    const args = ['run', '--filter', 'case-1', '--archive', path];
    expect(limited(before.length + 100_000, ...args)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^pelorus: the run was not saved: the disk .* full[^\n]*\n$/),
    });
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  test('leaves an earlier export as it was', () => {
    const [path, output] = [filled(scratch(), 'a'), scratch('a.csv')];
    writeFileSync(output, 'earlier');
    const args = ['export', '1', '--format', 'csv', '-o', output, '--archive', path];
    expect(limited(1000, ...args).stderr).toMatch(/cannot write/);
    expect(readFileSync(output, 'utf8')).toBe('earlier');
  });
});

describe.skipIf(!isPosix)('in a read-only folder', () => {
  /** Root may write anywhere, so the test gives that up. */
  function readOnlyArchive(make: (path: string) => unknown) {
    const folder = scratch('read only');
    const path = join(folder, 'archive.sqlite');
    mkdirSync(folder);
    make(path);
    chmodSync(dirname(folder), 0o755);
    chmodSync(folder, 0o555);
    const isRoot = process.getuid() === 0;
    if (isRoot) process.seteuid(NOBODY);
    onTestFinished(() => {
      if (isRoot) process.seteuid(0);
      chmodSync(folder, 0o755);
    });
    return path;
  }

  test('runs open, and every change says why it failed', async () => {
    const file = writeRunFile(openRun(study('untilS=10')));
    // It is loaded now, while this process may still read the source.
    await import('../../../src/main/jobs/work');
    const service = serviceOn(readOnlyArchive((path) => filled(path, 'a')));
    await service.maintenance.prepareLaunch();
    await expect(service.runs.import(file, 'f')).rejects.toThrow(
      /^the run was not saved: .* read-only/,
    );
    await expect(service.runs.trash(1)).rejects.toThrow(/^run 1 was not changed: .* read-only/);
    await expect(service.preferences.update({ theme: 'light' })).rejects.toThrow(
      /last only .* read-only/,
    );
    expect((await service.preferences.update({ tileCredit: 'x' })).theme).toBe('light');
    expect((await service.runs.load(1)).run).toEqual(run);
  });

  test('with no archive the app still starts, and says why it is empty', async () => {
    const service = serviceOn(readOnlyArchive(() => {}));
    service.runs.create = () => service.backend.archive.write('importRun', packRun(stored('a')));
    await service.maintenance.prepareLaunch();
    expect((await service.maintenance.health()).launchFailure).toMatch(/read-only/);
    expect((await service.runs.list()).intact).toEqual([]);
  });

  test('an archive of release 1.0.0 opens, and says why it cannot be changed', () => {
    const path = readOnlyArchive((to) => copyFileSync(fixture('archive.sqlite'), to));
    using(path, (archive) => {
      expect(archive.list()).toHaveLength(2);
      expect(archive.load(1).summary.solutions[0].measures.cep50M).toBeGreaterThan(0);
      expect(() => archive.save(stored('a'))).toThrow(/read-only/);
    });
  });

  test('an older archive is not upgraded without its backup', () => {
    const path = readOnlyArchive((to) => copyFileSync(fixture('archive-schema-1.sqlite'), to));
    const { mtimeMs } = statSync(path);
    expect(() => using(path, (archive) => archive.list())).toThrow(/no backup could be made/);
    expect([statSync(path).mtimeMs, readdirSync(dirname(path)).length]).toEqual([mtimeMs, 1]);
  });
});

test.each([
  ['exits', 'process.exit(7)', /worker thread died .*7.*nothing was saved/],
  [
    'crashes',
    "await new Promise(() => setTimeout(() => { throw Error('Boom') }))",
    /died \(Boom\)/,
  ],
])('a worker that %s says so, and the next run is made', async (_, death, message) => {
  const workerFile = join(INSTALLATION.packageDirectory, 'test-results', `${_}.js`);
  mkdirSync(dirname(workerFile), { recursive: true });
  writeFileSync(
    workerFile,
    `import perform from ${JSON.stringify(pathToFileURL(INSTALLATION.workerFile))};
     export default async (task) => task.input.scenario.seed === 13 ? ${death} : perform(task);`,
  );
  const service = serviceOn(scratch(), { ...INSTALLATION, workerFile });
  const fly = (seed: number) => service.runs.create(planRun(study('untilS=10'), { seed }));
  await expect(fly(13)).rejects.toThrow(message);
  await fly(14);
  expect((await service.runs.list()).intact.map(({ seed }) => seed)).toEqual([14]);
});
