/** Among buildings, or with a poor antenna, measurements are many times worse than their strength says. */
import { inertialVelocity, WGS_84 } from '@shared/geodesy/earth';
import { dot, norm, scale, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import { MeasurementKind, MULTIPATH_CORRELATION_S, ObservationStatus } from '@shared/run/receiver';
import { FIX_UNKNOWNS, fitLinesOfSight, fitWithoutWorst, type LineOfSight } from '../gnss/lineFit';
import type { Reduced } from './reduce';

/** χ² for each degree of freedom that is still a good fit. */
const GOOD_FIT = 2;
/** With fewer, leaving out a sound measurement fits as well as leaving out the faulty one. */
const DEGREES_TO_NAME_A_FAULT = 2;

/**
 * Sets `reflectionSigma` by how badly each epoch and those just before it fit a fix of their own,
 * for ranges and for range rates apart. It never looks ahead.
 */
export function judgeReflections(
  measurements: Reduced,
  timeS: Float64Array,
  nearM: Vector3[],
): void {
  const { firstOfEpoch, kind, standing, reductions } = measurements;
  const { noiseSigma, slowSigma, reflectionSigma } = reductions;
  reflectionSigma.fill(0);
  for (const wanted of [MeasurementKind.range, MeasurementKind.rangeRate]) {
    let squares = 0;
    let degrees = 0;
    timeS.forEach((nowS, epoch) => {
      const indices: number[] = [];
      for (let i = firstOfEpoch[epoch]; i < firstOfEpoch[epoch + 1]; i++) {
        if (kind[i] === wanted && standing[i] === ObservationStatus.valid) indices.push(i);
      }
      const misfit = misfitOf(indices.map((i) => lineOf(measurements, i, nearM[epoch])));
      if (misfit) {
        const retained =
          epoch > 0 ? Math.exp((timeS[epoch - 1] - nowS) / MULTIPATH_CORRELATION_S) : 0;
        squares = retained * squares + misfit.squares;
        degrees = retained * degrees + misfit.degrees;
      }
      const excess = squares / degrees - 1;
      if (!(excess > 0)) return;
      for (const i of indices) {
        reflectionSigma[i] = Math.sqrt(excess * (noiseSigma[i] ** 2 + slowSigma[i] ** 2));
      }
    });
  }
}

/** A single faulty satellite is left out of it: that is for the filters to find, and to show. */
function misfitOf(lines: LineOfSight[]): { squares: number; degrees: number } | undefined {
  const degrees = lines.length - FIX_UNKNOWNS;
  const squares = degrees > 0 ? fitLinesOfSight(lines)?.squares : undefined;
  if (squares === undefined) return undefined;
  if (squares > GOOD_FIT * degrees && degrees > DEGREES_TO_NAME_A_FAULT) {
    const least = fitWithoutWorst(lines)?.fit.squares ?? Infinity;
    if (least <= GOOD_FIT * (degrees - 1)) return { squares: least, degrees: degrees - 1 };
  }
  return { squares, degrees };
}

function lineOf({ kind, value, reductions }: Reduced, i: number, nearM: Vector3): LineOfSight {
  const { xM, yM, zM, xMps, yMps, zMps, correction, noiseSigma, slowSigma } = reductions;
  const direction = subtract(vector(), vector(xM[i], yM[i], zM[i]), nearM);
  let expected = norm(direction);
  scale(direction, direction, 1 / expected);
  if (kind[i] === MeasurementKind.rangeRate) {
    const carriedMps = inertialVelocity(vector(), WGS_84, nearM, vector());
    expected = dot(direction, subtract(carriedMps, vector(xMps[i], yMps[i], zMps[i]), carriedMps));
  }
  const weight = 1 / (noiseSigma[i] ** 2 + slowSigma[i] ** 2);
  return { direction, misclosure: value[i] + correction[i] - expected, weight };
}
