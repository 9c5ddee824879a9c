import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import type { LookAngles } from './sky';

export const DOP_NAMES = ['gdop', 'northDop', 'eastDop', 'downDop', 'clockDop'] as const;

export type Dop = Record<(typeof DOP_NAMES)[number], number>;

const UNKNOWNS = 4;
const ALTIMETER_ROW = [0, 0, -1, 0];
const IDENTITY = Matrix.eye(UNKNOWNS);
const UNDEFINED_DOP: Dop = { gdop: NaN, northDop: NaN, eastDop: NaN, downDop: NaN, clockDop: NaN };

/**
 * (HᵀH)⁻¹ over north, east, down and clock, with equal weights (Kruczynski 3.7). Null where the
 * measurements do not determine all four.
 */
export function cofactorMatrix(
  satellites: readonly LookAngles[],
  hasAltimeter: boolean,
): Matrix | null {
  const rows = satellites.map(rangeRow);
  if (hasAltimeter) rows.push(ALTIMETER_ROW);
  if (rows.length < UNKNOWNS) return null;

  const normal = new Matrix(UNKNOWNS, UNKNOWNS);
  for (const row of rows) {
    for (let i = 0; i < UNKNOWNS; i++) {
      for (let j = 0; j < UNKNOWNS; j++) normal.set(i, j, normal.get(i, j) + row[i] * row[j]);
    }
  }
  const cholesky = new CholeskyDecomposition(normal);
  return cholesky.isPositiveDefinite() ? cholesky.solve(IDENTITY) : null;
}

/** NaN where there is no fix. */
export function dilutionOfPrecision(satellites: readonly LookAngles[], hasAltimeter = true): Dop {
  const cofactor = cofactorMatrix(satellites, hasAltimeter);
  if (!cofactor) return UNDEFINED_DOP;
  const [north, east, down, clock] = cofactor.diag();
  return {
    gdop: Math.sqrt(north + east + down + clock),
    northDop: Math.sqrt(north),
    eastDop: Math.sqrt(east),
    downDop: Math.sqrt(down),
    clockDop: Math.sqrt(clock),
  };
}

/** Partials of a pseudorange by north, east, down and clock bias. */
function rangeRow({ azimuthRad, elevationRad }: LookAngles): number[] {
  const level = Math.cos(elevationRad);
  return [-level * Math.cos(azimuthRad), -level * Math.sin(azimuthRad), Math.sin(elevationRad), 1];
}
