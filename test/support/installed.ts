import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect } from 'vitest';
import { API_ROOT, LICENCES_FILE } from '@shared/api';

export function succeed(command: string, args: string[], options = {}): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    ...options,
  });
  expect(status, `${command} ${args.join(' ')}: ${error ?? stdout + stderr}`).toBe(0);
  return stdout;
}

/** Without what npm adds for its scripts, such as the clone's programs. */
export function usersEnvironment() {
  const isOfScript = /^npm_(?!config_(?:registry|cache|userconfig)$)|^NODE(?:_ENV)?$|^VITEST/;
  const kept = Object.entries(process.env).filter(([name]) => !isOfScript.test(name));
  const folders = process.env.PATH.split(delimiter).filter(
    (each) => !each.includes('node_modules'),
  );
  return { ...Object.fromEntries(kept), PATH: folders.join(delimiter) };
}

/** Runs a flight and serves it, by a copy of Pelorus that is outside the clone. */
export async function expectWorking([command, ...first]: string[], archive: string, options = {}) {
  const args = (...rest: string[]) => [...first, ...rest, '--archive', archive];
  const run = JSON.parse(succeed(command, args('run', '--until', '60', '--json'), options));
  expect(run.solutions[1].measures.rssPositionErrorM).toBeGreaterThan(0);

  const server = spawn(command, args('serve', '--no-open'), options);
  try {
    const [url] = await once(createInterface(server.stdout), 'line');
    const headers = { authorization: `Bearer ${new URL(url).searchParams.get('token')}` };
    const get = (path: string, init = {}) => fetch(new URL(path, url), { headers, ...init });
    const [, script] = /src="(.*?\.js)"/.exec(await (await get('/')).text());
    for (const path of [script, 'basemap.json', 'cesium/Workers/transferTypedArrayTest.js']) {
      expect((await get(path)).status, path).toBe(200);
    }
    expect(await (await get(LICENCES_FILE)).text()).toMatch(
      /GeoNames.*^better-sqlite3 .*^leaflet /ms,
    );
    expect(await (await get(`${API_ROOT}/runs`)).json()).toEqual([run]);
    const body = 'lat,lon\n1,1\n2,2\n';
    expect((await get(`${API_ROOT}/files?name=a`, { method: 'POST', body })).status).toBe(200);
  } finally {
    server.kill();
    await once(server, 'close');
  }
}

/** In Electron's binary the fuses follow a sentinel, the wire's version and its length. */
export const FUSE_WIRE = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08';

/** Enough of Electron's folder to pack the app around: a binary that holds only its default fuses. */
export function writeEmptyElectron(folder: string): void {
  mkdirSync(join(folder, 'resources'), { recursive: true });
  writeFileSync(join(folder, 'electron'), `${FUSE_WIRE}10110001`);
}
