import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';
import { PELORUS } from '../../scripts/serve.js';
import { installationAround } from '../../src/main/service/installation';

export const INSTALLATION = installationAround(
  fileURLToPath(new URL('../../out/main', import.meta.url)),
);

/** Call at the top of a file. It gives fresh paths in a folder that is removed afterwards. */
export function scratchPaths(): (name?: string) => string {
  const folder = mkdtempSync(join(tmpdir(), 'pelorus é '));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  let count = 0;
  return (name = 'archive.sqlite') => join(folder, `${++count}-${name}`);
}

/** Runs the built command line. */
export function pelorus(archive: string, ...args: string[]) {
  const env = { ...process.env, PELORUS_ARCHIVE: archive };
  return spawnSync(process.execPath, [PELORUS, ...args], { env, encoding: 'utf8', maxBuffer: 1e8 });
}

export function pelorusJson(archive: string, ...args: string[]) {
  const { status, stdout, stderr } = pelorus(archive, ...args, '--json');
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

export function readCsv(text: string): Record<string, string>[] {
  const [header, ...rows] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(row.map((cell, i) => [header[i], cell])));
}
