import type { LookAngles } from './sky';

export const DOP_NAMES = ['gdop', 'northDop', 'eastDop', 'downDop', 'clockDop'] as const;

export type Dop = Record<(typeof DOP_NAMES)[number], number>;

const UNKNOWNS = 4;
const ALTIMETER_ROW = [0, 0, -1, 0];
const UNDEFINED_DOP: Dop = { gdop: NaN, northDop: NaN, eastDop: NaN, downDop: NaN, clockDop: NaN };

/**
 * (HᵀH)⁻¹ over north, east, down and clock, with equal weights (Kruczynski 3.7). Row by row, or
 * null where the measurements do not determine all four.
 */
export function cofactorMatrix(
  satellites: readonly LookAngles[],
  hasAltimeter: boolean,
): number[] | null {
  const rows = satellites.map(rangeRow);
  if (hasAltimeter) rows.push(ALTIMETER_ROW);
  if (rows.length < UNKNOWNS) return null;

  const normal = new Array<number>(UNKNOWNS * UNKNOWNS).fill(0);
  for (const row of rows) {
    for (let i = 0; i < UNKNOWNS; i++) {
      for (let j = 0; j < UNKNOWNS; j++) normal[i * UNKNOWNS + j] += row[i] * row[j];
    }
  }
  return invertInPlace(normal);
}

/**
 * By Gauss and Jordan; null unless positive definite. This runs at every epoch, where making
 * ml-matrix's objects would take as long as the Kalman filter.
 */
export function invertInPlace(matrix: number[]): number[] | null {
  for (let k = 0; k < UNKNOWNS; k++) {
    const pivotRow = k * UNKNOWNS;
    const pivot = matrix[pivotRow + k];
    if (!(pivot > 0)) return null;
    matrix[pivotRow + k] = 1;
    for (let j = 0; j < UNKNOWNS; j++) matrix[pivotRow + j] /= pivot;
    for (let row = 0; row < matrix.length; row += UNKNOWNS) {
      if (row === pivotRow) continue;
      const factor = matrix[row + k];
      matrix[row + k] = 0;
      for (let j = 0; j < UNKNOWNS; j++) matrix[row + j] -= factor * matrix[pivotRow + j];
    }
  }
  return matrix;
}

/** NaN where there is no fix. */
export function dilutionOfPrecision(satellites: readonly LookAngles[], hasAltimeter = true): Dop {
  const cofactor = cofactorMatrix(satellites, hasAltimeter);
  if (!cofactor) return UNDEFINED_DOP;
  const [north, east, down, clock] = [cofactor[0], cofactor[5], cofactor[10], cofactor[15]];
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
