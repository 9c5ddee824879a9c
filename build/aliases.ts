import { fileURLToPath } from 'node:url';

export const aliases = {
  '@shared': fileURLToPath(new URL('../src/shared', import.meta.url)),
};
