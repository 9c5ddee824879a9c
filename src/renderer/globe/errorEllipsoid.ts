import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { cross, scale, vector, type Vector3 } from '@shared/geodesy/vector';
import type { CovarianceColumns } from '@shared/run/solution';

/** The root of the 95 % point of χ² with three degrees of freedom. */
export const ELLIPSOID_SIGMAS = 2.7955;

/**
 * The three semi-axes of the ellipsoid that holds 95 % of the error, as a right-handed set of
 * vectors on north, east and down.
 */
export function errorEllipsoid(covarianceM2: CovarianceColumns, epoch: number): Vector3[] {
  const { northNorth, northEast, northDown, eastEast, eastDown, downDown } = covarianceM2;
  const rows = [
    [northNorth, northEast, northDown],
    [northEast, eastEast, eastDown],
    [northDown, eastDown, downDown],
  ];
  const matrix = new Matrix(rows.map((row) => row.map((column) => column[epoch])));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  const [first, second] = [0, 1].map((axis) => vector(...eigenvectorMatrix.getColumn(axis)));
  // A millimetre at least, so that the ellipsoid stays a solid.
  const lengthsM = realEigenvalues.map(
    (varianceM2) => ELLIPSOID_SIGMAS * Math.sqrt(Math.max(varianceM2, 1e-6)),
  );
  return [first, second, cross(vector(), first, second)].map((axis, i) =>
    scale(axis, axis, lengthsM[i]),
  );
}
