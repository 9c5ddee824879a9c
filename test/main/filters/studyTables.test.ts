/** The filters against Tables 5.5 to 5.8, 6.6, 6.7 and 7.10 of Kruczynski (1977). */
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { summarizeSolution } from '../../../src/main/analysis/summarize';
import { parseFilter } from '../../../src/main/filters/catalog';
import { simulate } from '../../../src/main/sim/simulate';
import { expectShare, median, range } from '../../support/maths';
import { study } from '../../support/scenarios';

/** By case and phase: RSS position error in m, and its ratio to σ. One ratio is unreadable. */
// prettier-ignore
const PRINTED = {
  1: { 1: [58.66, 1.04], 2: [139.66, 1.75], 4: [236.35, 0.86], 5: [101.07, 1.13], 6: [52.62, 1.65] },
  2: { 1: [298.96, 7.18], 2: [125.35, 1.66], 4: [211.17, 0.81], 5: [97.2, 1.14], 6: [50.08, 1.66] },
  3: { 1: [91.25, 1.98], 2: [133.4, 1.79], 4: [205.63, 0.81], 5: [100.63, 1.21], 6: [46.02, 1.54] },
  4: { 1: [107.12, 2.06], 2: [142.58, 1.72], 4: [238.38, 0.81], 6: [56.9, 1.73] },
  7: { 1: [56.95, 0.98], 2: [140.4, 1.76], 4: [235.7, 0.86], 5: [101.81, 1.13], 6: [51.71, 1.62] },
  8: { 1: [56.5, 0.48], 2: [144.07, 1.14], 4: [246.02, 0.76], 5: [104.64, 0.77], 6: [61.64, 0.96] },
  21: { 1: [55.87, 1.1], 2: [142.76, 1.95], 4: [176.4, 0.77], 5: [102.81, 1.29], 6: [39.76, 1.23] },
};
const PRINTED_FIRST_VELOCITY_ERROR_MPS = { 1: 9.18, 2: 34.57, 3: 16.16, 4: 19.18 };

const trials = range(1, 21).map((seed) => {
  const scenario = study(`seed=${seed}`);
  const simulation = simulate(scenario);
  const summaries = [1, 2, 3, 4, 7, 8, 20, 21].map((number) => {
    const filter = `case-${number}`;
    const solution = { filter, ...parseFilter(filter)(simulation.recording) };
    return [number, summarizeSolution({ scenario, ...simulation }, solution)];
  });
  return Object.fromEntries(summaries);
});

function medianOf(number: string, phase: string, measure: string): number {
  const spans = trials.map((trial) =>
    phase === 'all' ? trial[number] : trial[number].phases[Number(phase) - 1],
  );
  return median(spans.map(({ measures }) => measures[measure]));
}

test.each(['1', '2', '3', '4'])(
  'case %s has the printed errors over the first 598.75 s',
  (number) => {
    expectShare(medianOf(number, '1', 'rssPositionErrorM'), PRINTED[number][1][0], 0.1);
    expectShare(
      medianOf(number, '1', 'rssVelocityErrorMps'),
      PRINTED_FIRST_VELOCITY_ERROR_MPS[number],
      0.15,
    );
  },
);

test.each(Object.keys(PRINTED))(
  'case %s has the printed σ in phases 1, 2, 4, 5 and 6',
  (number) => {
    for (const [phase, [errorM, ratio]] of Object.entries<number[]>(PRINTED[number])) {
      expectShare(
        medianOf(number, phase, 'rssPositionSigmaM'),
        errorM / ratio,
        0.12,
        `phase ${phase}`,
      );
    }
  },
);

test('no case diverges', () => {
  const times = trials.flatMap((trial) =>
    Object.values(trial).map(({ divergedAtS }) => divergedAtS),
  );
  expect(new Set(times)).toEqual(new Set([null]));
});

test('every median lies between the p10 and p90 of a second implementation', ({ skip }) => {
  const file = new URL('../../../../shared/study/ensemble.csv', import.meta.url);
  skip(!existsSync(file), 'the optional test data is not beside the checkout');
  const rows = readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const ours = rows.filter(([number]) => number in trials[0]);
  expect(ours).toHaveLength(8 * 7 * 4);
  const outside = ours.filter(([number, phase, measure, p10, , p90]) => {
    const value = medianOf(number, phase, measure);
    return !(value >= Number(p10) && value <= Number(p90));
  });
  expect(outside).toEqual([]);
});
