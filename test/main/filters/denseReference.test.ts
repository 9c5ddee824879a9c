import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { COVARIANCE_COLUMNS } from '@shared/run/solution';
import { simulate } from '../../../src/main/sim/simulate';
import { denseFilter, type DenseSettings } from '../../support/denseFilter';
import { inputOf, runFilter } from '../../support/filters';
import { largestDifference } from '../../support/maths';
import { study } from '../../support/scenarios';
import { distance, ecef } from '../../support/textbookGeodesy';

const CASE_1 = { qa: 0.225, beta: 0.05 };
const CASE_21 = { qa: 0.01875, beta: 0.05, adaptive: { gamma: 0.707, sMax: 1000 } };

const along = (h: Matrix, matrix: Matrix) => h.mmul(matrix).dot(h);

/** Age-weighting is Eq. 7.16 and 7.17. */
const aged: DenseSettings['reweigh'] = ({ p, h, r, innovation }) =>
  Matrix.mul(p, Math.min(1.2, Math.max(1, (innovation ** 2 - r) / along(h, p))));

/** Noise weighting is Eq. 7.18 and 7.19. */
const noiseWeighted: DenseSettings['reweigh'] = ({ p, gamma, h, r, innovation, isRate }) => {
  if (isRate || along(h, gamma) === 0) return p;
  const propagated = Matrix.sub(p, gamma);
  const s = (innovation ** 2 - along(h, propagated) - r) / along(h, gamma);
  return propagated.add(Matrix.mul(gamma, Math.min(10, Math.max(0, s))));
};

/** Each filter comes with the time to which it is flown. The first 1400 s have turns, a rise and a setting. */
const FILTERS: [string, number, DenseSettings][] = [
  ['case-1', 7000, CASE_1],
  ['case-2', 1400, { qa: 0.375, beta: 1 }],
  ['case-3', 1400, { qa: 0.01875, beta: 0.05 }],
  ['case-4', 1400, { qa: 4.5, beta: 1 }],
  ['case-7', 1400, { qa: 0.18, beta: 0 }],
  ['case-8', 1400, { qa: 18, beta: 0 }],
  ['case-20', 1400, { qa: 0.375, beta: 1, adaptive: { gamma: 0.707, sMax: 10 } }],
  ['case-21', 7000, CASE_21],
  ['age-weighting', 600, { ...CASE_1, reweigh: aged }],
  [
    'age-weighting:mode=no-rates',
    600,
    { ...CASE_1, reweigh: (terms) => (terms.isRate ? terms.p : aged(terms)) },
  ],
  ['noise-weighting:qa=0.225', 600, { ...CASE_1, reweigh: noiseWeighted }],
  ['case-1:rectify=never', 600, { ...CASE_1, rectifyEveryS: Infinity }],
  ['case-21:rectify=30', 600, { ...CASE_21, rectifyEveryS: 30 }],
];

const UPPER_TRIANGLE = [
  [0, 0],
  [0, 1],
  [0, 2],
  [1, 1],
  [1, 2],
  [2, 2],
];
const BIASES = ['altimeterBiasM', 'clockBiasM', 'clockDriftMps'];

test.each(FILTERS)('%s agrees with the dense filter at every epoch', (filter, untilS, settings) => {
  const input = inputOf(simulate(study(`seed=${filter.length}`, `untilS=${untilS}`)));
  const tuned = runFilter(filter, input);
  const worst = { positionM: 0, velocityMps: 0, biases: 0, covarianceShare: 0 };
  const note = (name: string, difference: number) =>
    (worst[name] = Math.max(worst[name], difference));

  denseFilter(input, settings).forEach((dense, epoch) => {
    const at = (columns: object, names: readonly string[]) =>
      names.map((name) => columns[name][epoch]);
    const [lat, lon, height] = at(tuned.track, ['latRad', 'lonRad', 'heightM']);
    const { latRad, lonRad, heightM } = dense.position;
    note('positionM', distance(ecef(lat, lon, height), ecef(latRad, lonRad, heightM)));
    note(
      'velocityMps',
      distance(
        at(tuned.track, ['velocityNorthMps', 'velocityEastMps', 'velocityDownMps']),
        dense.velocityNed,
      ),
    );
    note('biases', distance(at(tuned.biases, BIASES), dense.biases));
    note('biases', distance(at(tuned.biasSigmas, BIASES), dense.biasSigmas));
    for (const [columns, matrix] of [
      [tuned.positionCovarianceM2, dense.positionCovariance],
      [tuned.velocityCovarianceM2ps2, dense.velocityCovariance],
    ]) {
      const entries = UPPER_TRIANGLE.map(([i, j]) => matrix.get(i, j));
      note(
        'covarianceShare',
        largestDifference(at(columns, COVARIANCE_COLUMNS), entries) / (matrix.trace() || 1),
      );
    }
  });
  expect(worst.positionM).toBeLessThan(1e-3);
  expect(worst.velocityMps).toBeLessThan(1e-4);
  expect(worst.biases).toBeLessThan(1e-3);
  expect(worst.covarianceShare).toBeLessThan(1e-5);
});
