import { expect, test } from 'vitest';
import { COVARIANCE_COLUMNS } from '@shared/run/solution';
import { parseFilter } from '../../../src/main/filters/catalog';
import { simulate } from '../../../src/main/sim/simulate';
import { denseFilter, type DenseSettings } from '../../support/denseFilter';
import { largestDifference } from '../../support/maths';
import { study } from '../../support/scenarios';
import { distance, ecef } from '../../support/textbookGeodesy';

const CASES: [number, DenseSettings][] = [
  [1, { qa: 0.225, beta: 0.05 }],
  [2, { qa: 0.375, beta: 1 }],
  [3, { qa: 0.01875, beta: 0.05 }],
  [4, { qa: 4.5, beta: 1 }],
  [7, { qa: 0.18, beta: 0 }],
  [8, { qa: 18, beta: 0 }],
  [20, { qa: 0.375, beta: 1, adaptive: { gamma: 0.707, sMax: 10 } }],
  [21, { qa: 0.01875, beta: 0.05, adaptive: { gamma: 0.707, sMax: 1000 } }],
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

test.each(CASES)('case %i agrees with the dense filter at every epoch', (number, settings) => {
  const { recording } = simulate(study(`seed=${number}`));
  const tuned = parseFilter(`case-${number}`)(recording);
  const worst = { positionM: 0, velocityMps: 0, biases: 0, covarianceShare: 0 };
  const note = (name: string, difference: number) =>
    (worst[name] = Math.max(worst[name], difference));

  denseFilter(recording, settings).forEach((dense, epoch) => {
    const at = (columns: object, names: readonly string[]) =>
      names.map((name) => columns[name][epoch]);
    const [lat, lon, height] = at(tuned.states, ['latRad', 'lonRad', 'heightM']);
    const { latRad, lonRad, heightM } = dense.position;
    note('positionM', distance(ecef(lat, lon, height), ecef(latRad, lonRad, heightM)));
    note(
      'velocityMps',
      distance(
        at(tuned.states, ['velocityNorthMps', 'velocityEastMps', 'velocityDownMps']),
        dense.velocityNed,
      ),
    );
    note('biases', distance(at(tuned.states, BIASES), dense.biases));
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
