import { readFileSync, statSync } from 'node:fs';
import { InputError, messageOf } from '@shared/errors';

/** Only the command line and the desktop's own dialogs give paths; the page never does. */
export function readInputFile(path: string, mostBytes: number): Uint8Array<ArrayBuffer> {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) throw new Error('there is no such file');
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (stats.isCharacterDevice()) throw new Error('it is a device');
    if (stats.size > mostBytes) throw new Error(`it is over the limit of ${mostBytes / 1e6} MB`);
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${messageOf(error)}`);
  }
}
