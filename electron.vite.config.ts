import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { aliases } from './build/aliases.ts';
import { basemap } from './build/basemap.ts';
import { cesiumAssets } from './build/cesiumAssets.ts';
import { BUNDLED_LICENCES, licences } from './build/licences.ts';

export default defineConfig({
  main: {
    resolve: { alias: aliases },
    build: {
      // All but package.json's `dependencies` are bundled: that keeps an install small, and a command quick to start.
      license: BUNDLED_LICENCES,
      rolldownOptions: {
        input: {
          index: 'src/main/index.ts',
          cli: 'src/main/cli.ts',
          worker: 'src/main/jobs/worker.ts',
          archiveWorker: 'src/main/jobs/archiveWorker.ts',
          requestWorker: 'src/main/http/requestWorker.ts',
        },
        preserveEntrySignatures: 'exports-only',
      },
    },
  },
  renderer: {
    resolve: { alias: aliases },
    plugins: [react(), basemap(), cesiumAssets(), licences()],
    // Inlined fonts would need a looser content security policy.
    build: { minify: true, assetsInlineLimit: 0, license: BUNDLED_LICENCES },
  },
});
