import { expect, test } from 'vitest';
import { clockTime, figures, fixed, parseTime } from '@shared/format';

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
