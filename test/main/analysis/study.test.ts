/** A quick part of `pelorus study`: all of its cases and rows, on fewer seeds. */
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { StudyResult } from '@shared/experiments/study';
import { splitFilter } from '@shared/filterText';
import { MEASURE_NAMES } from '@shared/view/measureTable';
import secondImplementation from '../../../resources/study/second-implementation.json';
import { compareWithStudy } from '../../../src/main/analysis/experiments/study';
import { pelorus, pelorusJson, readCsv, scratchPaths } from '../../support/app';
import { expectShare } from '../../support/maths';

const SEEDS = 21;
const archive = scratchPaths()();
const study: StudyResult = pelorusJson(archive, 'study', '--seeds', `1-${SEEDS}`);
const caseOf = (number: number) => study.cases[number - 1];

test('every median agrees with a second implementation', () => {
  expect(study.secondImplementation).toEqual({ compared: 21 * 7 * 4, disagreements: [] });
});

test('a median that is off is reported', () => {
  const cases = structuredClone(study.cases);
  cases[4].phases[1].measures.rssPositionSigmaM.median *= 1.2;
  cases[0].measures.rssPositionErrorM.median = null;
  expect(compareWithStudy(cases, []).secondImplementation.disagreements).toMatchObject([
    { filter: 'case-1', phase: null, measure: 'rssPositionErrorM' },
    { filter: 'case-5', phase: 2, measure: 'rssPositionSigmaM' },
  ]);
});

test('the 40 rows of Table 5.4 are reproduced', () => {
  const rows = study.sweeps.filter(({ table }) => table === '5.4');
  expect(rows).toHaveLength(40);
  for (const { filter, measures, printed } of rows) {
    const { rssPositionErrorM: error, rssPositionSigmaM: sigma } = printed;
    expectShare(measures.rssPositionErrorM.median, error.value, 0.12, filter);
    expectShare(measures.rssPositionSigmaM.median, sigma.value, 0.06, filter);
  }
});

test.each([1, 2, 3, 4])('case %i has the printed errors over the first phase', (number) => {
  const { measures, printed } = caseOf(number).phases[0];
  expectShare(measures.rssPositionErrorM.median, printed.rssPositionErrorM.value, 0.1);
  expectShare(measures.rssVelocityErrorMps.median, printed.rssVelocityErrorMps.value, 0.15);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8, 21])('case %i has the printed σ, but in phase 3', (number) => {
  for (const { measures, printed, endS } of caseOf(number).phases.toSpliced(2, 1)) {
    if (!printed.positionErrorOverSigma) continue;
    const sigmaM = printed.rssPositionErrorM.value / printed.positionErrorOverSigma.value;
    expectShare(measures.rssPositionSigmaM.median, sigmaM, 0.12, `to ${endS} s`);
  }
});

test('case 11 diverges in the last phase, as printed, and no fixed filter does', () => {
  const { phases } = caseOf(11);
  expect(phases.map(({ divergedInPrint }) => divergedInPrint).indexOf(true)).toBe(5);
  expect(phases[4].diverged).toBe(0);
  expect(phases[5].diverged).toBeGreaterThan(SEEDS / 2);
  expect(phases[5].measures.rssPositionErrorM.median).toBeNull();
  for (const number of [1, 2, 3, 4, 5, 6, 7, 8, 20, 21]) expect(caseOf(number).diverged).toBe(0);
});

test('what is not reproduced is marked', () => {
  expect(caseOf(20).phases[3].printed.rssPositionErrorM).toEqual({
    value: 1626.93,
    isReproduced: false,
  });
  expect(caseOf(1).phases[0].printed.rssPositionErrorM).toEqual({
    value: 58.66,
    isReproduced: true,
  });
  const text = pelorus(archive, 'experiments', '1').stdout;
  expect(text).toMatch(/≠ 1626.93 \| \d+ \(\d+–\d+\)/);
  expect(text).toMatch(/phase 1 +58.66 \| /);
});

test('the figures that ship are those of the optional test data', ({ skip }) => {
  const folder = new URL('../../../../shared/study/', import.meta.url);
  skip(!existsSync(folder), 'the optional test data is not beside the checkout');
  const read = (name: string) => readCsv(readFileSync(new URL(name, folder), 'utf8'));
  const expectFigures = (printed: object, row: Record<string, string>) => {
    const cells = MEASURE_NAMES.map((name) => (row[name] ? Number(row[name]) : undefined));
    expect(MEASURE_NAMES.map((name) => printed[name]?.value)).toEqual(cells);
  };
  for (const row of read('cases.csv')) {
    expectFigures(caseOf(+row.case).phases[+row.phase - 1].printed, row);
  }
  read('sweeps.csv').forEach((row, i) => {
    expectFigures(study.sweeps[i].printed, row);
    const { name, parameters } = splitFilter(study.sweeps[i].filter);
    const { variance, tau, ...others } = parameters as Record<string, number>;
    const values = tau ? { qa: (2 * variance) / tau, beta: 1 / tau } : others;
    expect(name).toBe(row.filter);
    for (const [key, value] of Object.entries(values)) expectShare(value, +row[key], 1e-5, key);
  });
  const { measures, rows } = secondImplementation;
  for (const { p10, median, p90, ...row } of read('ensemble.csv')) {
    const { percentiles } = rows.find(
      ({ filter, phase }) => filter === `case-${row.case}` && `${phase ?? 'all'}` === row.phase,
    );
    const expected = [p10, median, p90].map((cell) => (cell === 'diverged' ? null : +cell));
    expect(percentiles[measures.indexOf(row.measure)]).toEqual(expected);
  }
});
