import { expect, test } from 'vitest';
import { clockTime, distinctFigures, figures, fixed, parseTime, tickLabels } from '@shared/format';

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

test.each([
  [[115_012.2, 115_031.9], '115012 115032'],
  [[115_012.21, 115_012.24, 115_031.9], '115012.21 115012.24 115032'],
  [[2.131, 2.134, 40], '2.131 2.134 40.0'],
  [[2.5, 2.5, 2.5 + 1e-12], '2.50 2.50 2.50'],
  [[0.00312, 0.0045], '0.0031 0.0045'],
  [[-3, NaN, null, Infinity, 3e15], '−3.00 – – – 3e15'],
])('values side by side have the figures that tell them apart: %j', (values, texts) => {
  expect(distinctFigures(values).join(' ')).toBe(texts);
});

test.each([
  [[0, 100_000, 200_000], '0 100k 200k'],
  [[115_000, 115_000.5, 115_001], '115000 115000.5 115001'],
  [[20_985_470, 20_985_472], '20985470 20985472'],
  [[-0.1, 0.1 + 0.2], '−0.1 0.3'],
  [[1e-6, 1e-3, 1], '1e−6 0.001 1'],
])('no two ticks of an axis read alike: %j', (values, labels) => {
  expect(tickLabels(values).join(' ')).toBe(labels);
});
