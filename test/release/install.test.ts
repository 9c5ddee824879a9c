import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { INSTALLATION, scratchPaths } from '../support/app';
import { expectWorking, succeed, usersEnvironment } from '../support/installed';

const scratch = scratchPaths();
const { packageDirectory } = INSTALLATION;
const { npm_execpath: npm, npm_node_execpath: outerNode } = process.env;

/** The Node that started npm, and the Node 24 that its scripts run under. CI starts npm with 20. */
const NODES = new Map(
  [outerNode, process.execPath].map((node) => [succeed(node, ['-v']).split('.')[0], node]),
);

/** With that Node, and no compiler. */
function environmentWith(node: string) {
  const bin = scratch('bin');
  mkdirSync(bin);
  symlinkSync(node, join(bin, 'node'));
  for (const name of ['cc', 'c++', 'gcc', 'g++', 'clang', 'make', 'python', 'python3']) {
    writeFileSync(join(bin, name), '#!/bin/sh\nexit 127\n', { mode: 0o755 });
  }
  const env = usersEnvironment();
  return { ...env, PATH: bin + delimiter + env.PATH };
}

/** Without scripts, which would build again under the other tests. */
function tarball(): string {
  const folder = scratch('packed');
  mkdirSync(folder);
  const args = [npm, 'pack', '--ignore-scripts', '--json', '--pack-destination', folder];
  const output = succeed(outerNode, args, { cwd: packageDirectory });
  const [{ filename, unpackedSize, files }] = JSON.parse(output);
  expect(unpackedSize).toBeLessThan(12e6);
  expect(files.filter(({ path }) => !/^(?:bin|out)\/|^[^/]+$/.test(path))).toEqual([]);
  return join(folder, filename);
}

/** This installs the last commit. */
const GIT_URL = `git+${pathToFileURL(packageDirectory)}`;

describe.skipIf(process.platform === 'win32').each([...NODES])('on Node %s', (_, node) => {
  test.each([
    ['a tarball', tarball],
    ['a git URL', () => GIT_URL],
  ])('a global install from %s runs and serves', async (_, source) => {
    const prefix = scratch('prefix');
    mkdirSync(prefix);
    const options = { cwd: prefix, env: environmentWith(node) };
    succeed(
      node,
      [npm, 'install', '--global', '--prefix', prefix, '--no-audit', source()],
      options,
    );
    const modules = join(prefix, 'lib', 'node_modules', 'pelorus', 'node_modules');
    expect(readdirSync(modules)).toContain('better-sqlite3');
    expect(
      ['vite', 'typescript', 'cesium'].filter((name) => existsSync(join(modules, name))),
    ).toEqual([]);
    await expectWorking([join(prefix, 'bin', 'pelorus')], scratch(), options);
  });
});
