import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { serve } from '../../../scripts/serve.js';
import { launchElectron } from '../../../src/main/cli/electronLauncher';
import { scratchPaths } from '../../support/app';

const scratch = scratchPaths();
const DESKTOP = { DISPLAY: ':0', ELECTRON_RUN_AS_NODE: '1' };

/** A project whose `electron` package "downloads" a shell script, or fails to. */
function projectWithElectron(binaryScript: string | null): string {
  const project = scratch('project');
  const electron = join(project, 'node_modules', 'electron');
  mkdirSync(join(electron, 'dist'), { recursive: true });
  writeFileSync(join(electron, 'index.js'), '');
  writeFileSync(join(electron, 'dist', 'electron'), `#!/bin/sh\n${binaryScript}`, { mode: 0o755 });
  const succeed = `require('node:fs').writeFileSync(__dirname + '/path.txt', 'electron')`;
  writeFileSync(join(electron, 'install.js'), binaryScript === null ? 'process.exit(1)' : succeed);
  return project;
}

describe.skipIf(process.platform === 'win32')('the launcher', () => {
  test('fetches the binary, and starts it on the project as an app', async () => {
    const project = projectWithElectron('echo "as node: $ELECTRON_RUN_AS_NODE" > "$1/started"');
    expect(await launchElectron(project, DESKTOP)).toEqual({ exitCode: 0 });
    expect(readFileSync(join(project, 'started'), 'utf8')).toBe('as node: \n');
  });

  test('does not try a failed download again at once', async () => {
    const project = projectWithElectron(null);
    await launchElectron(project, DESKTOP);
    const installer = join(project, 'node_modules', 'electron', 'install.js');
    writeFileSync(
      installer,
      `require('node:fs').writeFileSync(__dirname + '/path.txt', 'electron')`,
    );
    expect((await launchElectron(project, DESKTOP)).obstacle).toContain('npx install-electron');
  });

  test('names the obstacle when the binary cannot be had, or cannot start', async () => {
    expect((await launchElectron(projectWithElectron(null), DESKTOP)).obstacle).toMatch(
      /could not be downloaded/,
    );
    expect((await launchElectron(projectWithElectron('exit 1'), DESKTOP)).obstacle).toMatch(
      /did not start/,
    );
  });
});

test.runIf(process.platform === 'linux')(
  'without a display, pelorus says so in one line and serves',
  async () => {
    const server = await serve(scratch(), [], { BROWSER: 'true', PATH: '/usr/bin:/bin' });
    expect((await fetch(server.url)).status).toBe(200);
    await server.stop();
    expect(server.stderr()).toBe(
      'There is no display for the Electron window, so Pelorus opens in your browser.\n',
    );
  },
);
