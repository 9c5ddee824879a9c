import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, parse } from 'node:path';
import type { Plugin } from 'vite';

/** Cesium names other assets too. The globe's test says why it cannot ask for each of them. */
const ASSETS = ['Textures/NaturalEarthII', 'approximateTerrainHeights.json'];

/** Copies Cesium's run-time files beside the page, so that the globe needs no network. */
export function cesiumAssets(): Plugin {
  const manifest = createRequire(import.meta.url).resolve('cesium/package.json');
  const source = join(dirname(manifest), 'Build', 'Cesium');
  return {
    name: 'cesium-assets',
    config: () => ({ define: { CESIUM_BASE_URL: JSON.stringify('/cesium/') } }),
    writeBundle({ dir = '' }, bundle) {
      const code = Object.values(bundle)
        .map((file) => (file.type === 'chunk' ? file.code : ''))
        .join('');
      const paths = [
        ...ASSETS.map((each) => join('Assets', each)),
        ...workersNamedIn(code, join(source, 'Workers')).map((each) => join('Workers', each)),
      ];
      for (const path of paths) {
        cpSync(join(source, path), join(dir, 'cesium', path), { recursive: true });
      }
    },
  };
}

/** Cesium starts a worker by its name, so these and their imports are all that the code can start. */
function workersNamedIn(code: string, folder: string): string[] {
  const files = new Set(readdirSync(folder).filter((file) => code.includes(parse(file).name)));
  // The loop also visits what it adds.
  for (const file of files) {
    const workerCode = readFileSync(join(folder, file), 'utf8');
    for (const [chunk] of workerCode.matchAll(/chunk-\w+\.js/g)) files.add(chunk);
  }
  return [...files];
}
