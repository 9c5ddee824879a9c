import { describe, expect, it } from 'vitest';
import { besideRtklib, RECEIVER_CASES } from '../../../scripts/besideRtklib.js';
import { scratchPaths } from '../../support/app';
import { hasRealData } from '../../support/optionalData';

const archive = scratchPaths();

describe.skipIf(!hasRealData)('real receivers, beside RTKLIB', () => {
  it('is as good under an open sky', () => {
    const names = Object.keys(RECEIVER_CASES).filter((name) => /^static|open-sky/.test(name));
    const cases = names.map((name) => besideRtklib(archive(), name, ['least-squares', 'smoother']));
    // As published with the data, which checks the scoring.
    [1.8, 3.03, 1.78, 2.02, 2.17].forEach((publishedM, i) => {
      expect(Math.abs(cases[i].rtklib.rmsM - publishedM)).toBeLessThan(0.01);
    });
    for (const { rtklib, 'least-squares': ours } of cases) {
      expect(ours.solved).toBeGreaterThanOrEqual(rtklib.solved);
      expect(ours.rmsM / rtklib.rmsM).toBeLessThanOrEqual(1.15);
    }
    const product = cases.reduce(
      (all, { rtklib, smoother }) => (all * smoother.rmsM) / rtklib.rmsM,
      1,
    );
    expect(product).toBeLessThanOrEqual(1);
  });

  it('is far better in a street, and has a position at every epoch', () => {
    const { epochs, rtklib, smoother } = besideRtklib(archive(), 'moving-car-urban', ['smoother']);
    expect([epochs, smoother.solved, smoother.onRtklibs.compared]).toEqual([1760, 1760, 189]);
    expect(rtklib.horizontalM).toBeCloseTo(25.92, 1);
    expect(smoother.onRtklibs.horizontalM).toBeLessThanOrEqual(0.6 * rtklib.horizontalM);
  });
});
