import { InputError, quote } from '@shared/errors';
import { nameSchema, parseInput } from '@shared/fields';
import { geodeticOf, WGS_84, type Geodetic } from '@shared/geodesy/earth';
import { norm, vector } from '@shared/geodesy/vector';
import { LIMITS } from '@shared/limits';
import { numberOrText } from '@shared/numbers';
import { maskSchema } from '@shared/sky/planning';
import { toRadians } from '@shared/units';
import { DEFAULT_SOLVE_FILTERS } from '../filters/presets';
import type { SolveInput } from '../formats/readSolveFiles';
import { checkFilters } from './runPlan';

export interface SolveOptions extends Pick<SolveInput, 'files' | 'truth'> {
  filters?: readonly string[];
  maskDeg?: number;
  hasAtmosphere?: boolean;
  name?: string;
}

export type SolvePlan = SolveInput & { name?: string };

export function planSolve({
  files,
  truth,
  filters,
  maskDeg,
  hasAtmosphere = true,
  name,
}: SolveOptions): SolvePlan {
  return {
    files,
    truth,
    hasAtmosphere,
    filters: checkFilters(filters ?? DEFAULT_SOLVE_FILTERS),
    maskDeg: parseInput(maskSchema, maskDeg, 'mask'),
    name: parseInput(nameSchema.optional(), name, 'name'),
  };
}

/**
 * Reads ECEF coordinates in metres, or latitude, longitude and ellipsoidal height. Their size tells
 * which.
 */
export function parsePoint(text: string): Geodetic {
  const parts = text
    .trim()
    .split(/[\s,]+/)
    .map(numberOrText);
  const [x, y, z] = parts.map(Number);
  if (parts.length === 3 && parts.every((part) => typeof part === 'number')) {
    if (Math.abs(x) <= 90 && Math.abs(y) <= 180 && Math.abs(z) < 1e5) {
      return { latRad: toRadians(x), lonRad: toRadians(y), heightM: z };
    }
    if (Math.abs(norm(vector(x, y, z)) - WGS_84.semiMajorAxisM) < 1e5) {
      return geodeticOf(WGS_84, vector(x, y, z));
    }
  }
  throw new InputError(
    `the truth must be a file, or a point near the ground as X,Y,Z or LAT,LON,HEIGHT; got ${quote(text)}`,
  );
}

export function checkFileCount(count: number): void {
  if (count > LIMITS.solveFiles) {
    throw new InputError(`one run takes at most ${LIMITS.solveFiles} files; got ${count}`);
  }
}
