import { describe, expect, test } from 'vitest';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { SparseMatrix } from '../../../src/main/filters/kalman/sparse';
import type { StateBlock } from '../../../src/main/filters/models/state';
import { StudyErrors } from '../../../src/main/filters/models/studyErrors';
import {
  AccelerationMotion,
  BetaMotion,
  VelocityMotion,
} from '../../../src/main/filters/models/studyMotion';
import { expectShare, expectWithin, integrate } from '../../support/maths';
import { WGS_72 } from '../../support/textbookGeodesy';

const SIZE = 12;

function dense(...terms: [SparseMatrix, number][]): number[][] {
  const matrix = Array.from({ length: SIZE }, () => Array(SIZE).fill(0));
  for (const [{ rows, columns, values, count }, weight] of terms) {
    for (let i = 0; i < count; i++) matrix[rows[i]][columns[i]] += weight * values[i];
  }
  return matrix;
}

function predict(block: StateBlock, stepS: number, state = new Float64Array(SIZE)) {
  const transition = new SparseMatrix(SIZE);
  block.predict({ stepS, state, transition, frame: new LevelFrame(WGS_72) });
  const noises = block.noises.map(({ unitNoise, density }): [SparseMatrix, number] => [
    unitNoise,
    density,
  ]);
  return { phi: dense([transition, 1]), gamma: dense(...noises) };
}

describe.each([0, 1e-12, 1e-6, 1e-3, 0.05, 0.79, 0.81, 1, 1.59, 1.61, 4])('with β = %s', (beta) => {
  test.each([0.05, 1.25, 3])('Φ and Q over %s s agree with quadrature', (dt) => {
    // The response of position, velocity and acceleration, t after a unit of acceleration.
    const response = [
      (t: number) => integrate((s) => (t - s) * Math.exp(-beta * s), 0, t, 200),
      (t: number) => integrate((s) => Math.exp(-beta * s), 0, t, 200),
      (t: number) => Math.exp(-beta * t),
    ];
    const expectedPhi = [
      [1, dt, response[0](dt)],
      [0, 1, response[1](dt)],
      [0, 0, response[2](dt)],
    ];
    const expectedGamma = response.map((f) =>
      response.map((g) => 0.3 * integrate((t) => f(t) * g(t), 0, dt)),
    );

    const { phi, gamma } = predict(new AccelerationMotion(0.3, beta), dt);
    for (let i = 0; i < 9; i++) {
      for (let j = 0; j < 9; j++) {
        const sameAxis = Number(i % 3 === j % 3);
        const [row, column] = [Math.floor(i / 3), Math.floor(j / 3)];
        expectShare(phi[i][j], sameAxis * expectedPhi[row][column], 1e-7, `Φ ${i} ${j}`);
        expectShare(gamma[i][j], sameAxis * expectedGamma[row][column], 1e-7, `Q ${i} ${j}`);
      }
    }
  });
});

test.each([-2.1, -0.3, 0, 1e-9, 0.05, 0.79, 0.81, 1.61, 4])(
  'the β-estimator’s mean, Φ and Q at β = %s agree with quadrature',
  (beta) => {
    const [dt, acceleration, qa, qBeta] = [1.25, 3, 0.2, 0.01];
    // Cauchy's formula for the k-fold integral of e^(−βt), for k up to 3.
    const e = (k: number) => (t: number) =>
      k === 0
        ? Math.exp(-beta * t)
        : integrate(
            (s) => ((t - s) ** (k - 1) / (k === 3 ? 2 : 1)) * Math.exp(-beta * s),
            0,
            t,
            100,
          );
    const byJerk = [e(2), e(1), e(0), () => 0];
    const byBeta = [...[3, 2, 1].map((k) => (t: number) => -acceleration * e(k)(t)), () => 1];

    // The east axis.
    const states = [1, 4, 7, 10];
    const state = new Float64Array(SIZE);
    [0, 50, acceleration, beta].forEach((value, i) => (state[states[i]] = value));
    const { phi, gamma } = predict(new BetaMotion(qa, 0, qBeta), dt, state);
    states.forEach((row, i) => {
      const mean = [50 * dt, 50, 0, beta][i] + acceleration * byJerk[i](dt);
      expectShare(state[row], mean, 1e-7, `mean ${i}`);
      expectShare(phi[row][7], byJerk[i](dt), 1e-7, `Φ ${i} a`);
      expectShare(phi[row][10], byBeta[i](dt), 1e-7, `Φ ${i} β`);
      states.forEach((column, j) => {
        const density = (t: number) =>
          qa * byJerk[i](t) * byJerk[j](t) + qBeta * byBeta[i](t) * byBeta[j](t);
        expectShare(gamma[row][column], integrate(density, 0, dt, 200), 1e-6, `Q ${i} ${j}`);
      });
    });
  },
);

test('velocity dead reckoning has the Q of white acceleration', () => {
  const state = Float64Array.of(0, 0, 0, 10, 0, -1);
  const { phi, gamma } = predict(new VelocityMotion(3), 2, state);
  expect([...state]).toEqual([20, 0, -2, 10, 0, -1]);
  expect([phi[1][1], phi[1][4], phi[4][1], phi[4][4]]).toEqual([1, 2, 0, 1]);
  expect([gamma[1][1], gamma[1][4], gamma[4][1], gamma[4][4], gamma[0][1]]).toEqual([
    8, 6, 6, 6, 0,
  ]);
});

test('a new step length gives new matrices', () => {
  const motion = new AccelerationMotion(1, 0.05);
  predict(motion, 1);
  expect(predict(motion, 2)).toEqual(predict(new AccelerationMotion(1, 0.05), 2));
});

test('the mean holds its acceleration, whatever β is', () => {
  const state = Float64Array.of(0, 0, 0, 10, 0, 0, 2, 0, -1);
  predict(new AccelerationMotion(1, 5), 2, state);
  expect([...state]).toEqual([24, 0, -2, 14, 0, -2, 2, 0, -1]);
});

test('the bias states have the Φ and Q of Eq. 5.50 and 5.51, and means that do not decay', () => {
  const state = Float64Array.of(7, 100, 2);
  const { phi, gamma } = predict(new StudyErrors(0), 1.25, state);
  const printedPhi = [
    [0.9975, 0, 0],
    [0, 1, 1.24956],
    [0, 0, 0.99931],
  ];
  const printedGamma = [
    [0.0364, 0, 0],
    [0, 9.651e-4, 7.807e-5],
    [0, 7.807e-5, 1.249e-4],
  ];
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      expectWithin(phi[i][j], printedPhi[i][j], 1e-5);
      expectShare(gamma[i][j], printedGamma[i][j], 0.002);
    }
  }
  expect([...state]).toEqual([7, 102.5, 2]);
});
