import { cpSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Plugin } from 'vite';

/** What the globe fetches as it runs. Its test fails on a request for anything else. */
const ASSETS = ['Textures/NaturalEarthII', 'approximateTerrainHeights.json'];
const WORKERS = ['createVerticesFromHeightmap.js', 'transferTypedArrayTest.js'];

/** Copies Cesium's run-time files beside the page, so that the globe needs no network. */
export function cesiumAssets(): Plugin {
  const manifest = createRequire(import.meta.url).resolve('cesium/package.json');
  const source = join(dirname(manifest), 'Build', 'Cesium');
  return {
    name: 'cesium-assets',
    config: () => ({ define: { CESIUM_BASE_URL: JSON.stringify('/cesium/') } }),
    writeBundle({ dir = '' }) {
      const paths = [
        ...ASSETS.map((each) => join('Assets', each)),
        ...withChunks(join(source, 'Workers')).map((each) => join('Workers', each)),
      ];
      for (const path of paths) {
        cpSync(join(source, path), join(dir, 'cesium', path), { recursive: true });
      }
    },
  };
}

function withChunks(folder: string): string[] {
  const files = new Set(WORKERS);
  // The loop also visits what it adds.
  for (const file of files) {
    const code = readFileSync(join(folder, file), 'utf8');
    for (const [chunk] of code.matchAll(/chunk-\w+\.js/g)) files.add(chunk);
  }
  return [...files];
}
