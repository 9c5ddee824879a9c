import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { aliases } from './build/aliases.ts';
import { basemap } from './build/basemap.ts';
import { cesiumAssets } from './build/cesiumAssets.ts';

export default defineConfig({
  main: {
    resolve: { alias: aliases },
    build: {
      // Loading these file by file would be a third of the time of `pelorus run`.
      externalizeDeps: {
        exclude: ['commander', 'jsonc-parser', 'ml-matrix', 'pure-rand', 'satellite.js', 'zod'],
      },
      rolldownOptions: {
        input: {
          index: 'src/main/index.ts',
          cli: 'src/main/cli.ts',
          worker: 'src/main/jobs/worker.ts',
        },
        preserveEntrySignatures: 'exports-only',
      },
    },
  },
  renderer: {
    resolve: { alias: aliases },
    plugins: [react(), basemap(), cesiumAssets()],
    // Inlined fonts would need a looser content security policy.
    build: { minify: true, assetsInlineLimit: 0 },
  },
});
