import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { serve } from '../../../scripts/serve.js';
import { launchElectron } from '../../../src/main/cli/electronLauncher';
import { INSTALLATION, scratchPaths } from '../../support/app';

const scratch = scratchPaths();
const DESKTOP = { DISPLAY: ':0', ELECTRON_RUN_AS_NODE: '1' };

const INSTALL = `require('node:fs').writeFileSync(__dirname + '/path.txt', 'electron');`;

function electronOf(project: string): string {
  return join(project, 'node_modules', 'electron');
}

/** A project whose `electron` package has a shell script for a binary, and `installer` to fetch it. */
function projectWithElectron(binaryScript: string, installer = INSTALL): string {
  const project = scratch('project');
  const electron = electronOf(project);
  mkdirSync(join(electron, 'dist'), { recursive: true });
  writeFileSync(join(electron, 'index.js'), '');
  writeFileSync(join(electron, 'dist', 'electron'), `#!/bin/sh\n${binaryScript}`, { mode: 0o755 });
  writeFileSync(join(electron, 'install.js'), installer);
  return project;
}

/** The arguments for Node to run the launcher in a process of its own, and print its result. */
async function launcherProgram(project: string): Promise<string[]> {
  const outDir = scratch('launcher');
  await build({
    configFile: false,
    logLevel: 'error',
    build: {
      ssr: join(INSTALLATION.packageDirectory, 'src/main/cli/electronLauncher.ts'),
      outDir,
      rolldownOptions: { output: { entryFileNames: 'launcher.mjs' } },
    },
  });
  const program = `const { launchElectron } = await import(process.argv[1]);
    console.log(JSON.stringify(await launchElectron(process.argv[2], { DISPLAY: ':0' })));`;
  return ['--input-type=module', '--eval', program, join(outDir, 'launcher.mjs'), project];
}

describe.skipIf(process.platform === 'win32')('the launcher', () => {
  beforeEach(() => {
    vi.spyOn(console, 'error').mockImplementation(() => {});
  });

  test('fetches the binary, and starts it on the project as an app', async () => {
    const project = projectWithElectron('echo "as node: $ELECTRON_RUN_AS_NODE" > "$1/started"');
    expect(await launchElectron(project, DESKTOP)).toEqual({ exitCode: 0 });
    expect(readFileSync(join(project, 'started'), 'utf8')).toBe('as node: \n');
  });

  test('shows why a download failed, and does not try it again at once', async () => {
    const project = projectWithElectron('', 'console.log("50 %"); throw new Error("no route")');
    const first = spawnSync(process.execPath, await launcherProgram(project), { encoding: 'utf8' });
    expect(first.stderr).toMatch(/Downloading Electron…\n50 %\n.*no route/s);
    expect(JSON.parse(first.stdout).obstacle).toContain('could not be downloaded');

    writeFileSync(join(electronOf(project), 'install.js'), INSTALL);
    expect((await launchElectron(project, DESKTOP)).obstacle).toContain('npx install-electron');
  });

  test('tries a download that was interrupted again at once', async () => {
    const project = projectWithElectron('', 'process.kill(process.pid, "SIGINT")');
    await launchElectron(project, DESKTOP);
    writeFileSync(join(electronOf(project), 'install.js'), INSTALL);
    expect(await launchElectron(project, DESKTOP)).toEqual({ exitCode: 0 });
  });

  test.each([
    [{}, 'undefined undefined'],
    [{ https_proxy: '' }, 'undefined undefined'],
    [{ HTTPS_PROXY: 'a' }, 'true a'],
    [{ http_proxy: 'a' }, 'true undefined'],
    [{ npm_config_https_proxy: 'b' }, 'true b'],
  ])('tells the installer of a proxy, given %o', async (variables, expected) => {
    const note = `const { ELECTRON_GET_USE_PROXY: use, HTTPS_PROXY: proxy } = process.env;
      require('node:fs').writeFileSync(__dirname + '/seen', use + ' ' + proxy);`;
    const project = projectWithElectron('', note + INSTALL);
    await launchElectron(project, { ...DESKTOP, ...variables });
    expect(readFileSync(join(electronOf(project), 'seen'), 'utf8')).toBe(expected);
  });

  test('says that Electron did not start, and the cause and the remedy if its sandbox aborted', async () => {
    expect(await launchElectron(projectWithElectron('exit 1'), DESKTOP)).toEqual({
      obstacle: 'Electron did not start',
    });

    const shown = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    const project = projectWithElectron(
      'echo "FATAL: The SUID sandbox helper binary was found, but" >&2; exit 133',
    );
    expect(await launchElectron(project, DESKTOP)).toEqual({
      obstacle: expect.stringContaining('AppArmor'),
      remedy: expect.stringContaining(`chmod 4755 '${electronOf(project)}/dist/chrome-sandbox'`),
    });
    expect(String(shown.mock.calls[0][0])).toContain('FATAL');
  });

  test('gives Electron one signal for a Ctrl-C, even if npm repeats it', async () => {
    const electron = `const { appendFileSync, writeFileSync } = require("node:fs");
      for (const name of ["SIGINT", "SIGTERM"]) {
        process.on(name, () => {
          appendFileSync("signals", name);
          setTimeout(process.exit, 300);
        });
      }
      writeFileSync("signals", "");
      setTimeout(() => {}, 30000);`;
    const project = projectWithElectron(`cd "$1"; exec '${process.execPath}' --eval '${electron}'`);
    const launcher = spawn(process.execPath, await launcherProgram(project), { detached: true });
    const signals = join(project, 'signals');
    await expect.poll(() => existsSync(signals), { timeout: 20_000 }).toBe(true);

    // A terminal signals the whole process group.
    process.kill(-launcher.pid, 'SIGINT');
    launcher.kill('SIGINT');
    expect(await once(launcher, 'exit')).toEqual([0, null]);
    expect(readFileSync(signals, 'utf8')).toBe('SIGINT');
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
