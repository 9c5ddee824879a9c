/**
 * The σ of each real observation's errors. One set of figures serves every receiver. With elevation e,
 * C/N₀ in dB-Hz, the ionospheric correction I and the broadcast user range accuracy URA:
 *
 *     f²           = max((1 + csc² e)/2, 10^((45 − C/N₀)/10))
 *     σ²noise      = (0.4 m · f)² + max(0, URA² − (2.4 m)²)/4         for the rate, (0.02 m/s · f)²
 *     σ²correlated = (1 m)² + (0.2 I)²                                for the rate, 0
 *     σ²multipath  = max(0, χ²/ν − 1) (σ²noise + σ²correlated)
 *
 * χ² and ν are the weighted sum of squared residuals and the degrees of freedom of each epoch's own
 * least-squares fit, summed over the last few seconds. Among buildings, or with a poor antenna, they
 * show errors that are many times larger than C/N₀ suggests.
 */
import { norm, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import type { Equation } from '@shared/leastSquares';
import { clamp } from '@shared/numbers';
import {
  MULTIPATH_CORRELATION_S,
  ObservationStatus,
  totalCorrectionsM,
  type ErrorSigmas,
  type Receiver,
  type TransmitStates,
} from '@shared/run/receiver';
import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import { cosecantOfElevation } from '../gnss/atmosphere';
import { detectAndExclude, type FaultTest } from '../gnss/raim';
import {
  directionTo,
  fitLinesOfSight,
  lineOfSightEquation,
  rangeRateAtRestMps,
  type LineOfSightFit,
} from '../gnss/singlePoint';
import type { TrackedSignal } from './epochSolutions';

/** The white noise of a strong signal from the zenith. */
export const PSEUDORANGE_NOISE_M = 0.4;
export const RATE_NOISE_MPS = 0.02;
/** The error of today's broadcast orbits and clocks, when a satellite broadcasts its best URA. */
export const SATELLITE_ERROR_M = 1;
const BEST_URA_M = 2.4;
/** Klobuchar's model removes about half of the delay, but the clock bias absorbs most of the rest. */
const IONOSPHERE_SHARE = 0.2;
const STRONG_DBHZ = 45;
const WEAKEST_DBHZ = 15;

/**
 * A single faulty satellite is not multipath. It is excluded from χ², so that it is left for the
 * filters to find and to show. A fit is good if χ²/ν is at most 2. With fewer than two degrees of
 * freedom left, excluding a good measurement fits as well as excluding the faulty one.
 */
const SINGLE_FAULT_TEST: FaultTest<LineOfSightFit> = {
  detectionRms: Math.SQRT2,
  exclusionRms: Math.SQRT2,
  maxExcluded: 1,
  minRemaining: FIX_UNKNOWNS + 2,
};

/** Writes one row's σ. Those of multipath start at 0, until `estimateMultipath` raises them. */
export function writeErrorSigmas(
  sigmas: ErrorSigmas,
  row: number,
  { cn0DbHz, pseudorangeRateMps, satellite }: TrackedSignal,
  elevationRad: number,
  ionosphereM: number,
): void {
  const factor = noiseFactor(elevationRad, cn0DbHz);
  const excessUraM2 = Math.max(0, (satellite?.accuracyM ?? 0) ** 2 - BEST_URA_M ** 2) / 4;
  sigmas.noiseM[row] = Math.sqrt((factor * PSEUDORANGE_NOISE_M) ** 2 + excessUraM2);
  sigmas.correlatedM[row] = Math.sqrt(
    SATELLITE_ERROR_M ** 2 + (IONOSPHERE_SHARE * ionosphereM) ** 2,
  );
  sigmas.multipathM[row] = 0;
  if (Number.isNaN(pseudorangeRateMps)) return;
  sigmas.rateNoiseMps[row] = factor * RATE_NOISE_MPS;
  sigmas.rateMultipathMps[row] = 0;
}

/**
 * The factor f. A signal is noisier if it comes from low down, or if it is weak, as a reflected one
 * often is.
 */
function noiseFactor(elevationRad: number, cn0DbHz: number): number {
  const ofElevation = (1 + cosecantOfElevation(Math.sin(elevationRad)) ** 2) / 2;
  // A value far below any real C/N₀ is in a unit of an old receiver's own, and tells nothing.
  const ofCn0 =
    cn0DbHz >= WEAKEST_DBHZ / 2
      ? 10 ** ((STRONG_DBHZ - clamp(cn0DbHz, WEAKEST_DBHZ, STRONG_DBHZ)) / 10)
      : 1;
  return Math.sqrt(Math.max(ofElevation, ofCn0));
}

type Tables = Pick<Receiver, 'observations' | 'corrections'> & {
  errorSigmas: ErrorSigmas;
  orbits: TransmitStates;
};

/** The pseudoranges, or their rates. The multipath of each kind is estimated apart. */
interface Observable {
  isValid(row: number): boolean;
  /** Linearises a row about a position. Its σ is that of all its errors but multipath. */
  equationOf(row: number, receiverM: Vector3): Equation;
  multipathSigmas: Float64Array;
}

/** Sets the σ of multipath. It uses each epoch and those before it, and never looks ahead. */
export function estimateMultipath(tables: Tables, timeS: Float64Array, aPrioriM: Vector3[]): void {
  const { firstOfEpoch } = tables.observations;
  for (const observable of [pseudorangesOf(tables), ratesOf(tables)]) {
    let chiSquare = 0;
    let degreesOfFreedom = 0;
    timeS.forEach((nowS, epoch) => {
      const rows: number[] = [];
      for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
        if (observable.isValid(row)) rows.push(row);
      }
      const equations = rows.map((row) => observable.equationOf(row, aPrioriM[epoch]));
      const fit = fitWithoutSingleFault(equations);
      if (fit) {
        const retained =
          epoch > 0 ? Math.exp((timeS[epoch - 1] - nowS) / MULTIPATH_CORRELATION_S) : 0;
        chiSquare = retained * chiSquare + fit.sumOfSquares;
        degreesOfFreedom = retained * degreesOfFreedom + fit.degreesOfFreedom;
      }
      const excess = chiSquare / degreesOfFreedom - 1;
      if (!(excess > 0)) return;
      rows.forEach((row, i) => {
        observable.multipathSigmas[row] = Math.sqrt(excess) * equations[i].sigma;
      });
    });
  }
}

/** It is undefined if the equations have no redundancy, and so tell nothing of their errors. */
function fitWithoutSingleFault(equations: Equation[]): LineOfSightFit | undefined {
  const fit = equations.length > FIX_UNKNOWNS ? fitLinesOfSight(equations) : undefined;
  if (!fit) return undefined;
  return detectAndExclude(equations, fit, fitLinesOfSight, SINGLE_FAULT_TEST)?.fit ?? fit;
}

function pseudorangesOf(tables: Tables): Observable {
  const { pseudorangeM, status } = tables.observations;
  const { noiseM, correlatedM, multipathM } = tables.errorSigmas;
  const { xM, yM, zM } = tables.orbits.states;
  const correctionM = totalCorrectionsM(tables);
  return {
    isValid: (row) => status[row] === ObservationStatus.valid,
    equationOf(row, receiverM) {
      const satelliteM = vector(xM[row], yM[row], zM[row]);
      const rangeM = norm(subtract(vector(), satelliteM, receiverM));
      return lineOfSightEquation(
        directionTo(satelliteM, receiverM),
        pseudorangeM[row] + correctionM[row] - rangeM,
        Math.sqrt(noiseM[row] ** 2 + correlatedM[row] ** 2),
      );
    },
    multipathSigmas: multipathM,
  };
}

function ratesOf({ observations, corrections, errorSigmas, orbits }: Tables): Observable {
  const { pseudorangeRateMps, rateStatus } = observations;
  const { xM, yM, zM, xMps, yMps, zMps } = orbits.states;
  return {
    isValid: (row) =>
      rateStatus[row] === ObservationStatus.valid && !Number.isNaN(pseudorangeRateMps[row]),
    equationOf(row, receiverM) {
      const direction = directionTo(vector(xM[row], yM[row], zM[row]), receiverM);
      const velocityMps = vector(xMps[row], yMps[row], zMps[row]);
      const correctedMps = pseudorangeRateMps[row] + corrections.pseudorangeRateMps[row];
      return lineOfSightEquation(
        direction,
        correctedMps - rangeRateAtRestMps(direction, velocityMps, receiverM),
        errorSigmas.rateNoiseMps[row],
      );
    },
    multipathSigmas: errorSigmas.rateMultipathMps,
  };
}
