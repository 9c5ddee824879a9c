/** Least squares for a vector and a clock term, from measurements along lines of sight. */
import { dot, vector, type Vector3 } from '@shared/geodesy/vector';
import { invertInPlace } from '@shared/sky/dilution';

export const FIX_UNKNOWNS = 4;

export interface LineOfSight {
  /** The unit vector to the satellite. */
  direction: Vector3;
  /** Measured minus expected. */
  misclosure: number;
  weight: number;
}

export interface LineFit {
  vector: Vector3;
  clock: number;
  /** The weighted sum of the residuals' squares. */
  squares: number;
  /** Of the weighted residuals, for each degree of freedom. */
  rms: number;
}

/** The vector v and clock term c for which −u·v + c best fits each misclosure, along its direction u. */
export function fitLinesOfSight(lines: readonly LineOfSight[]): LineFit | undefined {
  if (lines.length < FIX_UNKNOWNS) return undefined;
  const normal = new Array<number>(FIX_UNKNOWNS * FIX_UNKNOWNS).fill(0);
  const right = [0, 0, 0, 0];
  for (const { direction, misclosure, weight } of lines) {
    const row = [-direction.x, -direction.y, -direction.z, 1];
    for (let i = 0; i < FIX_UNKNOWNS; i++) {
      right[i] += weight * row[i] * misclosure;
      for (let j = 0; j < FIX_UNKNOWNS; j++) {
        normal[FIX_UNKNOWNS * i + j] += weight * row[i] * row[j];
      }
    }
  }
  const inverse = invertInPlace(normal);
  if (!inverse) return undefined;

  const solved = (i: number): number =>
    right.reduce((sum, each, j) => sum + inverse[FIX_UNKNOWNS * i + j] * each, 0);
  const fitted = vector(solved(0), solved(1), solved(2));
  const clock = solved(3);
  let squares = 0;
  for (const { direction, misclosure, weight } of lines) {
    squares += weight * (misclosure + dot(direction, fitted) - clock) ** 2;
  }
  const rms = Math.sqrt(squares / Math.max(1, lines.length - FIX_UNKNOWNS));
  return { vector: fitted, clock, squares, rms };
}

/** The best of the fits that leave one line out, and that line's index. */
export function fitWithoutWorst(
  lines: readonly LineOfSight[],
): { fit: LineFit; omitted: number } | undefined {
  let best: { fit: LineFit; omitted: number } | undefined;
  for (const omitted of lines.keys()) {
    const fit = fitLinesOfSight(lines.toSpliced(omitted, 1));
    if (fit && fit.squares < (best?.fit.squares ?? Infinity)) best = { fit, omitted };
  }
  return best;
}
