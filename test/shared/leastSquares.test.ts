import * as fc from 'fast-check';
import { Matrix, pseudoInverse, SingularValueDecomposition } from 'ml-matrix';
import { expect, test } from 'vitest';
import { LeastSquares, postfitResidual, postfitVariance } from '@shared/leastSquares';

const equation = (jacobian: number[], prefitResidual = 0, sigma = 1) => ({
  jacobian,
  prefitResidual,
  sigma,
});

test('with one unknown it gives the weighted mean, and the residuals of the closed form', () => {
  const equations = [equation([1], 10, 1), equation([1], 20, 2)];
  const leastSquares = new LeastSquares(1);
  const solution = leastSquares.solve(equations);
  const covariance = leastSquares.covariance();
  expect(solution[0]).toBeCloseTo(12, 12);
  expect(covariance[0]).toBeCloseTo(0.8, 12);
  expect(postfitResidual(equations[1], solution)).toBeCloseTo(8, 12);
  expect(postfitVariance(equations[1], covariance)).toBeCloseTo(3.2, 12);
});

test('with up to twelve unknowns it agrees with the singular value decomposition', () => {
  const value = fc.integer({ min: -9, max: 9 });
  const problems = fc.integer({ min: 1, max: 12 }).chain((unknowns) => {
    const jacobian = fc.array(value, { minLength: unknowns, maxLength: unknowns });
    const row = fc.tuple(jacobian, value, fc.integer({ min: 1, max: 5 }));
    return fc.array(row, { minLength: unknowns, maxLength: 30 });
  });
  const property = fc.property(problems, (rows) => {
    const whitened = new Matrix(rows.map(([h, , sigma]) => h.map((each) => each / sigma)));
    fc.pre(new SingularValueDecomposition(whitened).condition < 1e3);
    const inverse = pseudoInverse(whitened);
    const solution = inverse.mmul(Matrix.columnVector(rows.map(([, y, sigma]) => y / sigma)));
    const near = (matrix: Matrix) => matrix.to1DArray().map((each) => expect.closeTo(each, 6));

    const leastSquares = new LeastSquares(whitened.columns);
    expect(leastSquares.solve(rows.map((row) => equation(...row)))).toEqual(near(solution));
    expect(leastSquares.covariance()).toEqual(near(inverse.mmul(inverse.transpose())));
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ['too few equations', [[0.1, 0.3]]],
  [
    'an unknown that no equation has',
    [
      [1, 0],
      [2, 0],
    ],
  ],
  [
    'columns that differ only by rounding',
    [
      [0.1, 0.3],
      [0.7, 2.1],
      [0.3, 0.9],
    ],
  ],
  [
    'a NaN',
    [
      [1, 0],
      [0, NaN],
    ],
  ],
  [
    'an infinity',
    [
      [1, 0],
      [0, Infinity],
    ],
  ],
])('there is no covariance with %s, and the next problem is not affected', (_, rows) => {
  const leastSquares = new LeastSquares(2);
  const regular = [equation([1, 0], 3), equation([0, 2], 8)];
  leastSquares.solve(regular);
  leastSquares.solve(rows.map((row) => equation(row)));
  expect(leastSquares.covariance()).toBeNull();
  expect(leastSquares.solve(regular)).toEqual([3, 4]);
});
