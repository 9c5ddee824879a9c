import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Plugin } from 'vite';

/**
 * The globe can fetch these as it runs. Cesium starts workers as it sees fit, so all of them are copied.
 * Its code names other assets too, and the globe's test says why each cannot be asked for.
 */
const PATHS = [
  'Workers',
  'Assets/Textures/NaturalEarthII',
  'Assets/approximateTerrainHeights.json',
];

/** Copies Cesium's run-time files beside the page, so that the globe needs no network. */
export function cesiumAssets(): Plugin {
  const manifest = createRequire(import.meta.url).resolve('cesium/package.json');
  const source = join(dirname(manifest), 'Build', 'Cesium');
  return {
    name: 'cesium-assets',
    config: () => ({ define: { CESIUM_BASE_URL: JSON.stringify('/cesium/') } }),
    writeBundle({ dir = '' }) {
      for (const path of PATHS) {
        cpSync(join(source, path), join(dir, 'cesium', path), { recursive: true });
      }
    },
  };
}
