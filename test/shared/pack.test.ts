import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { pack, unpack } from '@shared/pack';

test('packed data comes back the same, NaN included, from bytes at any offset', () => {
  const data = fc.record({
    name: fc.string({ unit: 'grapheme' }),
    columns: fc.array(
      fc.oneof(fc.float64Array(), fc.uint32Array(), fc.int16Array(), fc.uint8Array()),
    ),
  });
  const property = fc.property(data, fc.nat(9), (original, offset) => {
    const shifted = Uint8Array.from([...Array(offset).fill(0), ...pack(original)]);
    expect(unpack(shifted.subarray(offset))).toEqual(original);
  });
  fc.assert(property, { seed: 1 });
});

test('a part of a column packs as that part', () => {
  expect(unpack(pack({ part: Float64Array.of(1, 2, 3).subarray(1) }))).toEqual({
    part: Float64Array.of(2, 3),
  });
});

test('bytes that are cut off are refused', () => {
  expect(() => unpack(pack({ column: new Float64Array(4) }).subarray(0, -8))).toThrow();
});
