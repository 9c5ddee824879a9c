import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { WGS_84 } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { toRadians } from '@shared/units';
import { rowsAfterGaps } from '@shared/view/trajectoryView';
import { geoidGrid } from '../../src/main/formats/geoid';
import { api } from '../../src/renderer/api/client';
import { placeOnGlobe, ThinnedTrack } from '../../src/renderer/globe/globeTracks';
import { loadGeoid } from '../../src/renderer/state/useGeoid';

test('a long track is thinned except near the playhead, and breaks at a gap that it steps over', () => {
  const latRad = new Float64Array(86_401);
  latRad[1000] = NaN;
  const segments = new ThinnedTrack(latRad, new Uint8Array(latRad.length)).segmentsAround(50_000);
  expect(segments.map((epochs) => [epochs[0], epochs.at(-1)])).toEqual([
    [0, 868],
    [1085, 86_400],
  ]);
  expect(segments[1].filter((epoch) => Math.abs(epoch - 50_000) <= 120)).toHaveLength(241);
  expect(segments.flat().length).toBeLessThan(650);
});

test('a point between two gaps makes no line', () => {
  const track = new ThinnedTrack(Float64Array.of(0, 0, NaN, 0, NaN, 0, 0), new Uint8Array(7));
  expect(track.segmentsAround(0)).toEqual([
    [0, 1],
    [5, 6],
  ]);
});

test('a track breaks at a gap in time', () => {
  const timeS = Float64Array.of(0, 1, 2, 4, 5, 9, 10);
  const track = new ThinnedTrack(new Float64Array(7), rowsAfterGaps(timeS));
  expect(track.segmentsAround(0)).toEqual([
    [0, 1, 2, 3, 4],
    [5, 6],
  ]);
});

test('a mast over the geoid’s low, south of India, stands on the globe and not inside it', async () => {
  vi.spyOn(api, 'geoid').mockResolvedValue(geoidGrid());
  await loadGeoid();
  const track = {
    latRad: new Float64Array(3).fill(toRadians(4.7)),
    lonRad: new Float64Array(3).fill(toRadians(78.8)),
    heightM: Float64Array.of(NaN, -90, NaN),
  };
  const heightAt = (row: number) => placeOnGlobe(new LevelFrame(WGS_84), track, row).heightM;
  // The sea there is some 106 m under the ellipsoid.
  expect(Math.abs(heightAt(1) - 16)).toBeLessThan(2);
  // A 2-D fix keeps the last height, or else lies on the surface.
  expect([heightAt(0), heightAt(2)]).toEqual([0, heightAt(1)]);
});

/** Files that Cesium's code names, and why this globe never asks for them. */
const UNREACHABLE = {
  'Assets/IAU2006_XYS/': 'its clock stands in 1970, before the tables begin',
  'Assets/Images/': 'it has no imagery of Bing or Google, and replaces the credit of Cesium ion',
  'Assets/Textures/LensFlare/': 'it adds no lens flare',
  'Assets/Textures/SkyBox/': 'it has no sky box',
  'Assets/Textures/moonSmall.jpg': 'without a sky box there is no moon',
  'Assets/Textures/waterNormalsSmall.jpg': 'the bare ellipsoid has no water mask',
  'ThirdParty/': 'it loads no models, splats or compressed textures',
};

test('every file that the built globe can ask for is shipped', () => {
  const read = (path: string) => readFileSync(path, 'utf8');
  const shipped = 'out/renderer/cesium';
  const code = readdirSync('out/renderer/assets')
    .filter((file) => file.endsWith('.js'))
    .map((file) => read(`out/renderer/assets/${file}`))
    .join('');
  const strings = new Set(code.match(/(?<=["'`])[\w./-]+(?=["'`$])/g));

  const assets = [...strings].filter((each) => /^(Assets|ThirdParty|Widgets)\//.test(each));
  const reachable = assets.filter(
    (path) => !Object.keys(UNREACHABLE).some((start) => path.startsWith(start)),
  );
  const workers = readdirSync('node_modules/cesium/Build/Cesium/Workers').filter((file) =>
    strings.has(file.replace('.js', '')),
  );
  const imports = readdirSync(`${shipped}/Workers`).flatMap(
    (file) => read(`${shipped}/Workers/${file}`).match(/(?<=["']\.\/)[\w-]+\.js/g) ?? [],
  );
  expect(workers).toContain('incrementallyBuildTerrainPicker.js');
  expect(reachable).toContain('Assets/approximateTerrainHeights.json');
  expect(imports).not.toEqual([]);
  const wanted = [...reachable, ...[...workers, ...imports].map((file) => `Workers/${file}`)];
  expect(wanted.filter((path) => !existsSync(`${shipped}/${path}`))).toEqual([]);
});
