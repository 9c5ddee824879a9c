import { existsSync, readFileSync } from 'node:fs';

const FOLDER = new URL('../../../shared/data/', import.meta.url);

/** Real files that are not ours to ship. Tests that need them are skipped without them. */
export const hasRealData = existsSync(FOLDER);

export const realFile = (path: string) => readFileSync(new URL(path, FOLDER));
