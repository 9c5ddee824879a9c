import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { describe, expect, test } from 'vitest';
import { PELORUS } from '../../scripts/serve.js';
import { INSTALLATION, scratchPaths } from '../support/app';
import { commandsIn, PAGES } from '../support/docs';
import { succeed, usersEnvironment, writeEmptyElectron } from '../support/installed';
import { yuma } from '../support/skyFiles';
import { climb, csv } from '../support/trackFiles';

const scratch = scratchPaths();
const isWindows = process.platform === 'win32';

/** A synopsis, or a command's bare name in a sentence. promises/docs.test.ts checks those, and its interface test runs each. */
const isExample = (command: string) =>
  !/\[|\b[A-Z]{2,}\b|^pelorus(?: (?:run|solve|sky|import|export|add|edit|serve))?$/.test(command);

const NPM_COMMANDS = new Set(
  PAGES.flatMap(({ text }) => commandsIn(text)).filter((each) => /^np[mx] /.test(each)),
);

/** How each that cannot be run as it stands is run instead; null for those that .ci/run or another test runs. */
const INSTEAD = {
  'npm test': null,
  'npm run test:release': null,
  'npm run lint': null,
  'npm run typecheck': null,
  'npm install --global': null,
  'npm start': null,
  'npx pelorus': 'npx pelorus --version',
  'npm run bench': 'npm run bench -- window',
  'npm run compare-filters': 'npm run compare-filters -- 1',
  'npm run fuzz': 'npm run fuzz -- 5 1',
  'npm run screenshots': 'npm run screenshots -- light-1100 receiver',
  // Electron is a download.
  'npx install-electron': null,
  'npm run dist': 'npm run dist -- --linux --x64 --dir -c.electronDist=empty',
};

describe.skipIf(isWindows).each(PAGES)('$path', ({ text }) => {
  const examples = commandsIn(text).filter((each) => !/^np[mx] /.test(each) && isExample(each));
  test.skipIf(examples.length === 0)('has examples that work, one after another', () => {
    const cwd = scratch('work');
    mkdirSync(cwd);
    symlinkSync(PELORUS, join(cwd, 'pelorus'));
    writeFileSync(join(cwd, 'flight.csv'), csv(climb()));
    writeFileSync(join(cwd, 'almanac.txt'), yuma());
    const env = {
      ...process.env,
      PATH: cwd + delimiter + process.env.PATH,
      PELORUS_ARCHIVE: scratch(),
    };
    for (const command of new Set(examples)) succeed('sh', ['-c', command], { cwd, env });
  });
});

test.skipIf(isWindows)(
  'in a fresh clone, npm start serves the app, and the other npm commands work',
  async () => {
    const cwd = scratch('clone');
    succeed('git', ['clone', INSTALLATION.packageDirectory, cwd]);
    const env = {
      ...usersEnvironment(),
      PELORUS_ARCHIVE: scratch(),
      npm_config_prefix: scratch('prefix'),
      DISPLAY: '',
      WAYLAND_DISPLAY: '',
      BROWSER: 'true',
    };
    const app = spawn('npm', ['start'], {
      cwd,
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    let page = '';
    for await (const line of createInterface(app.stdout)) {
      if (!line.startsWith('http://127.0.0.1')) continue;
      page = await (await fetch(line)).text();
      break;
    }
    expect(page).toContain('<title>Pelorus</title>');
    process.kill(-app.pid);
    await once(app, 'exit');

    writeEmptyElectron(join(cwd, 'empty'));
    for (const command of NPM_COMMANDS) {
      const script = command in INSTEAD ? INSTEAD[command] : command;
      if (script) succeed('sh', ['-c', script], { cwd, env });
    }
  },
);
