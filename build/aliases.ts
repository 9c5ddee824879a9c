import { fileURLToPath } from 'node:url';

/** The configurations of the build and of the tests share these. */
export const aliases = {
  '@shared': fileURLToPath(new URL('../src/shared', import.meta.url)),
};
