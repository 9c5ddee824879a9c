import { expect, test } from 'vitest';
import { ThinnedTrack } from '../../src/renderer/globe/thinnedTrack';

test('a long track is thinned except near the playhead, and breaks at a gap that it steps over', () => {
  const latRad = new Float64Array(86_401);
  latRad[1000] = NaN;
  const stretches = new ThinnedTrack(latRad).stretchesAround(50_000);
  expect(stretches.map((epochs) => [epochs[0], epochs.at(-1)])).toEqual([
    [0, 868],
    [1085, 86_400],
  ]);
  expect(stretches[1].filter((epoch) => Math.abs(epoch - 50_000) <= 120)).toHaveLength(241);
  expect(stretches.flat().length).toBeLessThan(650);
});

test('a point between two gaps makes no line', () => {
  const track = new ThinnedTrack(Float64Array.of(0, 0, NaN, 0, NaN, 0, 0));
  expect(track.stretchesAround(0)).toEqual([
    [0, 1],
    [5, 6],
  ]);
});
