/** Scripts rely on every word of fixtures/interface.txt. Add to it; never take from it. */
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { API_ROOT } from '@shared/api';
import { EXPORT_FORMAT_NAMES } from '@shared/exportFormats';
import { describeFields } from '@shared/fields';
import { unpack } from '@shared/pack';
import { CONSTELLATIONS } from '@shared/scenario/constellations';
import { RECEIVERS } from '@shared/scenario/equipment';
import { scenarioSchema } from '@shared/scenario/scenario';
import { planRequestSchema } from '@shared/sky/planning';
import { trackOptionsSchema } from '@shared/tracks/trackOptions';
import { buildProgram, runCommandLine } from '../../src/main/cli/program';
import { filterCatalog } from '../../src/main/filters/catalog';
import { createApp } from '../../src/main/http/app';
import {
  experimentRequestSchema,
  runRequestSchema,
  solveRequestSchema,
} from '../../src/main/http/requests';
import { openService } from '../../src/main/service/installation';
import { scenarioCatalog } from '../../src/main/service/scenarios';
import { INSTALLATION, scratchPaths } from '../support/app';
import { fixture } from '../support/fixtures';
import { receiverLog } from '../support/receiverLog';
import { REQUESTS_IN_THIS_THREAD } from '../support/servers';
import { OMM_FORMS, rinex, yuma } from '../support/skyFiles';
import { climb, csv } from '../support/trackFiles';

const scratch = scratchPaths();
const archive = scratch();
copyFileSync(fixture('archive.sqlite'), archive);

const found = new Map<string, Set<string>>();

function note(subject: string, words: Iterable<string>): void {
  found.set(subject, new Set([...(found.get(subject) ?? []), ...words]));
}

/** Notes the keys of each object, under the name of the key that holds the object. */
function noteKeys(subject: string, value: unknown, holder = 'top'): void {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
  if (!Array.isArray(value)) note(`${subject} > ${holder}`, Object.keys(value));
  for (const [key, child] of Object.entries(value)) {
    const name = holder === 'measures' ? 'a measure' : key;
    noteKeys(subject, child, Array.isArray(value) ? holder : name);
  }
}

function noteNames(): void {
  const program = buildProgram(INSTALLATION);
  for (const command of [program, ...program.commands]) {
    const args = command.registeredArguments.map((each) =>
      each.required ? each.name() : `[${each.name()}]`,
    );
    note(`command ${command.name()}`, [
      ...args,
      ...command.options.map(({ flags }) => flags.replace(/,? /g, '_')),
    ]);
  }
  const { families, presets } = filterCatalog();
  note(
    'presets',
    presets.map(({ name }) => name),
  );
  for (const { name, parameters, choices } of families) {
    const words = choices.flatMap(({ path, words }) => words.map((word) => `${path}=${word}`));
    note(`filter ${name}`, [...parameters.map(({ path }) => path), ...words]);
  }
  note(
    'scenarios',
    scenarioCatalog().map(({ name }) => name),
  );
  note(
    'scenario fields',
    describeFields(scenarioSchema).map(({ path }) => path),
  );
  note('skies', CONSTELLATIONS.keys());
  note('receivers', RECEIVERS.keys());
  note('export formats', EXPORT_FORMAT_NAMES);
  const requests = {
    runRequestSchema,
    experimentRequestSchema,
    solveRequestSchema,
    planRequestSchema,
    trackOptionsSchema,
  };
  for (const [name, { shape }] of Object.entries(requests)) {
    note(name.replace('Schema', ''), Object.keys(shape));
  }
}

async function noteCommands(): Promise<void> {
  const saved = (text: string) => {
    const path = scratch('file');
    writeFileSync(path, text);
    return path;
  };
  const [log, nav, track] = [receiverLog({ isAtRest: true }), rinex(3), csv(climb())].map(saved);
  const output = scratch('output');
  const short = ['--until', '10', '--filter', 'case-21'];
  const commands = {
    run: ['run', 'faults', '--until', '2400', '--filter', 'imm', '--filter', 'least-squares'],
    'run a track': ['run', track, ...short],
    solve: ['solve', log, nav, '--truth', '40,10,3000'],
    add: ['add', '1', '--filter', 'case-1'],
    list: ['list'],
    show: ['show', '1'],
    edit: ['edit', '1', '--tag', 'a'],
    events: ['events', '4'],
    explain: ['explain', '4'],
    export: ['export', '1', '--format', 'csv', '-o', output],
    'export pos': ['export', '4', '--format', 'pos', '-o', output],
    'add a solution': ['add', '4', '--solution', output, '--name', 'other'],
    'edit the reference': ['edit', '4', '--reference', 'other'],
    import: ['import', fixture('simulated.pelorus')],
    delete: ['delete', '5'],
    repair: ['repair', '-o', scratch()],
    'inspect a track': ['inspect', track],
    'inspect observations': ['inspect', log],
    'inspect navigation': ['inspect', nav],
    'inspect an almanac': ['inspect', saved(yuma())],
    'inspect elements': ['inspect', saved(OMM_FORMS.JSON)],
    'inspect a scenario': ['inspect', fixture('scenario.json')],
    sky: ['sky', 'gps-24', '--at', '40,10,0'],
    montecarlo: ['montecarlo', ...short, '--seeds', '1-2', '--details'],
    sweep: ['sweep', ...short, '--vary', 'qa=1,2'],
    study: ['study', '--seeds', '1'],
    allan: ['allan', '--until', '100'],
    experiments: ['experiments'],
    scenarios: ['scenarios'],
    'scenarios --fields': ['scenarios', '--fields'],
    filters: ['filters'],
  };
  const print = vi.spyOn(console, 'log').mockReturnValue();
  const complain = vi.spyOn(console, 'error').mockReturnValue();
  onTestFinished(() => void vi.restoreAllMocks());
  for (const [name, args] of Object.entries(commands)) {
    const status = await runCommandLine([...args, '--json', '--archive', archive], INSTALLATION);
    expect(status, `${name}: ${complain.mock.lastCall}`).toBe(0);
    noteKeys(`json of ${name}`, JSON.parse(print.mock.lastCall[0]));
  }
}

async function noteRoutes(): Promise<void> {
  const service = openService(INSTALLATION, archive);
  onTestFinished(() => service.close());
  const app = createApp(service, REQUESTS_IN_THIS_THREAD, INSTALLATION.rendererDirectory, {
    port: 1,
    token: 't',
  });
  for (const { method, path } of app.routes) if (method !== 'ALL') note(`route ${path}`, [method]);

  const headers = { host: '127.0.0.1:1', authorization: 'Bearer t' };
  const ask = (path: string, init = {}) => app.request(API_ROOT + path, { headers, ...init });
  for (const path of [
    '/runs',
    '/runs/1',
    '/health',
    '/solve',
    '/preferences',
    '/experiments',
    '/nothing',
  ]) {
    noteKeys(`GET ${path}`, await (await ask(path)).json());
  }
  for (const path of ['/runs/1/data', '/runs/3/data', '/experiments/1/data']) {
    noteKeys(`GET ${path}`, unpack(new Uint8Array(await (await ask(path)).arrayBuffer())));
  }
  const body = JSON.stringify({ assignments: ['untilS=5'] });
  noteKeys('POST /jobs', await (await ask('/jobs', { method: 'POST', body })).json());
  await expect.poll(() => service.jobs.get(1).status, { timeout: 30_000 }).toBe('done');
  note('GET /jobs/1', Object.keys(await (await ask('/jobs/1')).json()));
  for (const id of [1, 3]) {
    const table = await (await ask(`/runs/${id}/export?format=csv`)).text();
    note(`csv of run ${id}`, table.split(/\r?\n/)[0].split(','));
  }
}

test('commands, flags, names, JSON keys and routes are as they were released', async () => {
  noteNames();
  await noteCommands();
  await noteRoutes();
  const lines = [...found].map(([subject, words]) => `${subject}: ${[...words].join(' ')}`);
  const pinned = readFileSync(new URL('../fixtures/interface.txt', import.meta.url), 'utf8');
  const itemsOf = (list: string[]) =>
    new Set(
      list.flatMap((line) => {
        const [subject, words] = line.split(': ');
        return [subject, ...words.split(' ').map((word) => `${subject}: ${word}`)];
      }),
    );
  const [released, present] = [pinned.split('\n').slice(0, -1), lines].map(itemsOf);
  expect([...released.difference(present)], 'released, and now gone').toEqual([]);
  expect([...present.difference(released)], 'new, and not yet pinned').toEqual([]);
});
