/** The files that a command names. Only the command line takes paths; the page never does. */
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { InputError, messageOf } from '@shared/errors';
import { LIMITS } from '@shared/limits';
import type { Scenario } from '@shared/scenario/scenario';
import { readScenario } from '@shared/scenario/scenarioFile';
import { BUILT_IN_NAMES, builtInScenario, isBuiltInScenario } from '../service/scenarios';

export function readInputFile(path: string, mostBytes: number): Uint8Array {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new Error('there is no such file');
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (stats.size > mostBytes) throw new Error(`it is over the limit of ${mostBytes} bytes`);
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${messageOf(error)}`);
  }
}

export function loadScenario(nameOrPath: string): Scenario {
  if (isBuiltInScenario(nameOrPath)) return builtInScenario(nameOrPath);
  if (!existsSync(nameOrPath)) {
    throw new InputError(
      `scenario must be a file or one of ${BUILT_IN_NAMES}; ${JSON.stringify(nameOrPath)} is neither`,
    );
  }
  return readScenario(readInputFile(nameOrPath, LIMITS.scenarioFileBytes), nameOrPath);
}

export function writeOutputFile(
  path: string,
  content: string | Uint8Array,
  archiveFile: string,
): void {
  try {
    if (isSameFile(path, archiveFile)) throw new Error('it is the archive');
    writeFileSync(path, content);
  } catch (error) {
    const isDiskFull = (error as NodeJS.ErrnoException).code === 'ENOSPC';
    const message = `-o: cannot write ${path} (${messageOf(error)}); name another file`;
    throw isDiskFull ? new Error(message) : new InputError(message);
  }
}

function isSameFile(path: string, existingPath: string): boolean {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  const existing = statSync(existingPath, { bigint: true });
  return stats?.dev === existing.dev && stats.ino === existing.ino;
}
