import { expect, test, vi } from 'vitest';
import { Playhead } from '../../src/renderer/state/playhead';

const unevenPlayhead = () => new Playhead(Float64Array.of(0, 1, 10, 11, 40));

test('seeks and steps land on epochs, and stay inside the run', () => {
  vi.stubGlobal('cancelAnimationFrame', () => {});
  const playhead = unevenPlayhead();
  const after = (action: () => void) => (action(), playhead.epoch);
  expect([5.4, 5.6, -3, 99].map((timeS) => after(() => playhead.seek(timeS)))).toEqual([
    1, 2, 0, 4,
  ]);
  expect([1, -1, -20].map((epochs) => after(() => playhead.step(epochs)))).toEqual([4, 3, 0]);
});

test('a preview shows another epoch without moving the playhead', () => {
  const playhead = unevenPlayhead();
  playhead.preview(11);
  expect([playhead.shownEpoch, playhead.epoch]).toEqual([3, 0]);
  playhead.preview(null);
  expect(playhead.shownEpoch).toBe(0);
});

test('playing follows the clock at the chosen speed, stops at the end, and starts again from 0', () => {
  let frame;
  vi.stubGlobal('requestAnimationFrame', (callback) => (frame = callback));
  vi.stubGlobal('cancelAnimationFrame', () => {});
  vi.spyOn(performance, 'now').mockReturnValueOnce(0);
  const playhead = unevenPlayhead();
  playhead.togglePlay();
  const epochs = [100, 200, 350, 1300, 1400].map((nowMs) => (frame(nowMs), playhead.epoch));
  expect([epochs, playhead.isPlaying]).toEqual([[1, 1, 2, 3, 4], false]);
  playhead.togglePlay();
  expect([playhead.epoch, playhead.isPlaying]).toEqual([0, true]);
});
