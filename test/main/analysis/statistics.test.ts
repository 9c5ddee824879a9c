import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { chiSquaredBounds, chiSquaredQuantile } from '@shared/chiSquared';
import { spreadOf } from '@shared/experiments/spread';
import { allanDeviation, computeAllan } from '../../../src/main/analysis/experiments/allan';
import { LogHistograms } from '../../../src/main/analysis/experiments/historyTally';
import { expectShare, range, rms } from '../../support/maths';
import { study } from '../../support/scenarios';

test('percentiles interpolate, and a trial that diverged ranks last', () => {
  const spread = (...values: number[]) => spreadOf(Float64Array.from(values));
  expect(spread(30, 10, NaN, 20)).toEqual({ p10: 12, median: 20, p90: 28, mean: 20 });
  expect(spread(10, Infinity, 20)).toEqual({ p10: 12, median: 20, p90: null, mean: 15 });
  expect(spread(7)).toEqual({ p10: 7, median: 7, p90: 7, mean: 7 });
  for (const none of [spread(), spread(Infinity, Infinity)]) {
    expect(none).toEqual({ p10: null, median: null, p90: null, mean: null });
  }
});

test('a histogram’s percentile is within 1.2 % of the exact one', () => {
  const lists = fc.array(fc.double({ min: 1e-4, max: 1e6, noNaN: true }), { minLength: 1 });
  const property = fc.property(lists, fc.constantFrom(0.1, 0.5, 0.9), (values, share) => {
    const histograms = new LogHistograms(2);
    for (const value of values) histograms.add(Float64Array.of(NaN, value));
    const exact = values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
    const [empty, estimate] = histograms.percentile(share);
    expect(empty).toBeNaN();
    expectShare(estimate, exact, 0.012);
  });
  fc.assert(property, { seed: 1 });
});

test('χ² quantiles agree with closed forms, and with Wilson and Hilferty for many degrees', () => {
  expectShare(chiSquaredQuantile(0.999, 2), -2 * Math.log(0.001), 1e-12);
  expectShare(chiSquaredQuantile(0.95, 1), 1.959963985 ** 2, 1e-9);
  for (const degrees of [3000, 300_000]) {
    const spread = 2 / (9 * degrees);
    chiSquaredBounds(degrees).forEach((bound, side) => {
      const z = (2 * side - 1) * 1.959963985;
      expectShare(bound, degrees * (1 - spread + z * Math.sqrt(spread)) ** 3, 1e-6);
    });
  }
});

test('the Allan deviation is that of the NBS test series, overlapping', () => {
  // NIST Special Publication 1065, 12.3.
  const frequencies = [892, 809, 823, 798, 671, 644, 883, 903, 677];
  let sum = 0;
  const phases = Float64Array.from([0, ...frequencies], (each) => (sum += each));
  expectShare(allanDeviation(phases, 1, 1), 91.22945, 1e-6);
  expectShare(allanDeviation(phases, 1, 2), 85.95287, 1e-6);
});

test('the simulated clocks have the Allan deviation that their noise levels give', () => {
  const ageing = 'satelliteClocks.driftRateNsps2=3e-5';
  const results = range(1, 30).map((seed) => computeAllan(study(`seed=${seed}`, ageing)));
  const [{ tauS, expected }] = results;
  expect(tauS.at(-1)).toBeGreaterThan(1000);
  tauS.forEach((tau, i) => {
    const at = (first: number, end: number) =>
      rms(results.flatMap(({ clocks }) => clocks.slice(first, end).map((c) => c.deviation[i])));
    // Three σ, with about 6685/τ independent spans in each of the 30 flights.
    const share = 0.02 + 3 / Math.sqrt((2 * 30 * 6685) / tau);
    expectShare(at(0, 1), expected.receiver[i], share, `receiver at ${tau} s`);
    expectShare(at(1, 10), expected.satellite[i], share, `satellites at ${tau} s`);
  });
});
