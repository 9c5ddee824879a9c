import { fileURLToPath } from 'node:url';

/** Gives a file as it was written when run files were of that version. These files never change. */
export const fixture = (name: string, version = 1) =>
  fileURLToPath(new URL(`../fixtures/version-${version}/${name}`, import.meta.url));
