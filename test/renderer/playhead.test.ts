import { expect, test, vi } from 'vitest';
import { Playhead } from '../../src/renderer/playback/playhead';
import { clockTime, figures, fixed, parseTime } from '@shared/format';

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

test('times are read and written as people do', () => {
  expect(['2560', '42:40', '0:42:40', ' 2560,0 s'].map(parseTime)).toEqual([
    2560, 2560, 2560, 2560,
  ]);
  expect(['', 'soon', '1:2:3:4', '1:99:00', '5:60'].map(parseTime)).toEqual(Array(5).fill(NaN));
  expect(clockTime(6685.5)).toBe('01:51:25');
});

test('a missing value is a dash, and zero has no sign', () => {
  expect([figures(NaN), figures(null), fixed(-0.01, 1), fixed(-2, 1)]).toEqual([
    '–',
    '–',
    '0.0',
    '−2.0',
  ]);
  expect([4.234, 9.996, 99.96, 6608.2].map(figures)).toEqual(['4.23', '10.0', '100', '6608']);
});
