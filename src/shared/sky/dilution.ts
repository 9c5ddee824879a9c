/**
 * Dilution of precision (DOP): the factor by which the geometry multiplies the error of a pseudorange.
 * With H the Jacobian of the measurements by north, east, down and clock bias, the cofactor matrix is
 * Q = (HᵀH)⁻¹. Each DOP is the root of a diagonal element of Q, and GDOP is the root of its trace
 * (Kruczynski 3.7).
 */
import { LeastSquares } from '../leastSquares';
import type { LookAngles } from './sky';

/** A fix solves for three coordinates and one clock. Each further constellation would add a clock. */
export const FIX_UNKNOWNS = 4;

export const DOP_NAMES = ['gdop', 'northDop', 'eastDop', 'downDop', 'clockDop'] as const;

export type Dop = Record<(typeof DOP_NAMES)[number], number>;

const ALTIMETER_ROW = [0, 0, -1, 0];
const UNDEFINED_DOP: Dop = { gdop: NaN, northDop: NaN, eastDop: NaN, downDop: NaN, clockDop: NaN };

/**
 * These are reused, because DOP is computed at every epoch and for every cell of the map's shading.
 */
const leastSquares = new LeastSquares(ALTIMETER_ROW.length);
const pseudorangeRow = [0, 0, 0, 1];

/** Returns Q row by row, or null if the measurements do not determine position and clock. */
export function cofactorMatrix(
  satellites: readonly LookAngles[],
  hasAltimeter: boolean,
): number[] | null {
  leastSquares.clear();
  for (const { azimuthRad, elevationRad } of satellites) {
    const horizontal = Math.cos(elevationRad);
    pseudorangeRow[0] = -horizontal * Math.cos(azimuthRad);
    pseudorangeRow[1] = -horizontal * Math.sin(azimuthRad);
    pseudorangeRow[2] = Math.sin(elevationRad);
    leastSquares.add(pseudorangeRow, 0, 1);
  }
  if (hasAltimeter) leastSquares.add(ALTIMETER_ROW, 0, 1);
  return leastSquares.covariance();
}

/** Every DOP is NaN if the measurements give no fix. */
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
