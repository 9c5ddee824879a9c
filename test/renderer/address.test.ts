import { expect, test } from 'vitest';
import { formatAddress, parseAddress } from '../../src/renderer/state/address';

const NOWHERE = { screen: 'runs', experimentId: null, runId: null, timeS: null, overlays: [] };

test.each([
  ['', {}],
  ['#run=3&t=0', { runId: 3, timeS: 0 }],
  ['#screen=experiments&run=3', { screen: 'experiments', runId: 3 }],
  ['#experiment=2&run=3&t=1.25', { screen: 'experiments', experimentId: 2, runId: 3, timeS: 1.25 }],
  [
    '#run=3&overlay=1.10&overlay=2.0',
    {
      runId: 3,
      overlays: [
        { runId: 1, solution: 10 },
        { runId: 2, solution: 0 },
      ],
    },
  ],
  [
    '#overlay=1:imm&overlay=1:0&overlay=2:a:b%3D1.5+%26+%23%2B%253A',
    {
      overlays: [
        { runId: 1, solution: 'imm' },
        { runId: 1, solution: '0' },
        { runId: 2, solution: 'a:b=1.5 & #+%3A' },
      ],
    },
  ],
])('the address "%s" is read and written', (hash, parts) => {
  expect(parseAddress(hash)).toEqual({ ...NOWHERE, ...parts });
  expect(formatAddress({ ...NOWHERE, ...parts })).toBe(hash);
});

test('a bare number names a run, as in the addresses of 1.0.0', () => {
  expect(parseAddress('#12')).toEqual({ ...NOWHERE, runId: 12 });
  expect(parseAddress('#12&t=5')).toEqual({ ...NOWHERE, runId: 12, timeS: 5 });
});

test.each([
  '#map',
  '#1.5',
  '#run=',
  '#run=-1',
  '#run=1&t=noon',
  '#screen=x',
  '#overlay=1',
  '#overlay=1:',
])('"%s" is no address', (hash) => expect(parseAddress(hash)).toBeNull());
