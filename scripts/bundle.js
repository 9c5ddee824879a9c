import { join, parse } from 'node:path';
import { build } from 'vite';
import { aliases } from '../build/aliases.ts';

/** Within the clone, where the native module is found. */
const FOLDER = join(import.meta.dirname, '..', 'test-results', 'bundles');

/** Makes a script that imports the source into one that Node can run, and gives its path. */
export async function bundle(entry) {
  const fileName = `${parse(entry).name}.js`;
  await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias: aliases },
    ssr: { noExternal: true, external: ['better-sqlite3'] },
    build: {
      ssr: entry,
      outDir: FOLDER,
      emptyOutDir: false,
      rolldownOptions: { output: { entryFileNames: fileName } },
    },
  });
  return join(FOLDER, fileName);
}
