import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { INSTALLATION, scratchPaths } from '../../support/app';

const scratch = scratchPaths();

test.skipIf(process.platform === 'win32')(
  'before a build, packages that are missing or old are installed, with no Node left running',
  () => {
    const { packageDirectory } = INSTALLATION;
    const { scripts } = JSON.parse(readFileSync(join(packageDirectory, 'package.json'), 'utf8'));
    const cwd = scratch('project');
    cpSync(join(packageDirectory, 'scripts'), join(cwd, 'scripts'), { recursive: true });
    writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
    writeFileSync(join(cwd, 'package-lock.json'), '');
    // This npm tells whether the script's own shell started it.
    writeFileSync(join(cwd, 'npm'), '#!/bin/sh\necho "npm $1 from $PPID or $$"', { mode: 0o755 });
    const env = { PATH: [cwd, dirname(process.execPath)].join(delimiter) };
    const installs = () => {
      const { pid, stderr } = spawnSync(scripts.prebuild, { cwd, env, shell: true });
      return new RegExp(`npm ci from .*\\b${pid}\\b`).test(String(stderr));
    };

    expect(installs()).toBe(true);
    const installed = join(cwd, 'node_modules', '.package-lock.json');
    mkdirSync(dirname(installed));
    writeFileSync(installed, '');
    expect(installs()).toBe(false);
    utimesSync(installed, 0, 0);
    expect(installs()).toBe(true);
  },
);
