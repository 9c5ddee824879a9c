/**
 * The coarse single-point solution of one epoch, by least squares with RAIM. It models no atmosphere
 * and needs no first guess, and it is good to some tens of metres. For a satellite at rₛ with clock
 * error c δtₛ, seen in the direction u from a receiver at r:
 *
 *     P + c δtₛ  = |rₛ − r| + ω (xₛ y − yₛ x)/c + b        gives the position r and the clock bias b
 *     Ṗ + c δṫₛ = u · (vₛ − ω × r − v) + ḃ                gives the velocity v and the clock drift ḃ
 *
 * Both have the Jacobian row [−uᵀ 1]. The first is iterated by Gauss-Newton, and the second is linear.
 */
import { geodeticOf, inertialVelocity, WGS_84 } from '@shared/geodesy/earth';
import {
  addScaled,
  dot,
  norm,
  scale,
  subtract,
  vector,
  type Vector3,
} from '@shared/geodesy/vector';
import { LeastSquares, postfitResidual, type Equation } from '@shared/leastSquares';
import { FIX_UNKNOWNS } from '@shared/sky/dilution';
import { GPS_EARTH_RATE_RADPS, SPEED_OF_LIGHT_MPS } from '@shared/units';
import type { TransmitState } from './observations';
import { detectAndExclude, type RaimResult, type TestedFit } from './raim';

const MAX_ITERATIONS = 10;
/** After a step shorter than this, the next would be under a millimetre. */
const CONVERGED_STEP_M = 100;
const MIN_HEIGHT_M = -2000;
const MAX_HEIGHT_M = 60_000;

/** Multipath in a street leaves a smaller RMS than these, so a fit with a larger one is refused. */
const MAX_RMS_M = 150;
const MAX_RMS_MPS = 20;
const MAX_GROSS_OUTLIERS = 2;
/**
 * Over such an RMS, one measurement is excluded if that makes the RMS smaller by the given factor.
 */
const SUSPECT_RMS_M = 40;
const POSITION_RMS_FACTOR = 8;
const SUSPECT_RMS_MPS = 3;
const VELOCITY_RMS_FACTOR = 20;

export interface SatelliteMeasurement {
  satellite: TransmitState;
  pseudorangeM: number;
  /** It is NaN if the receiver logged no Doppler. */
  pseudorangeRateMps: number;
}

export interface PositionFix extends TestedFit {
  positionM: Vector3;
  clockBiasM: number;
}

export interface VelocityFix extends TestedFit {
  velocityMps: Vector3;
  clockDriftMps: number;
}

/** A fit of line-of-sight equations. Its solution is an ECEF vector and then a clock term. */
export interface LineOfSightFit extends TestedFit {
  solution: number[];
  /** The weighted sum of the squares of the residuals, rᵀ W r. */
  sumOfSquares: number;
}

/**
 * The iteration starts at `lastM`, the last position that is known, or else at the Earth's centre.
 * The result is undefined if the pseudoranges fit no position near the Earth.
 */
export function solvePosition<Measurement extends SatelliteMeasurement>(
  measurements: Measurement[],
  lastM: Vector3 | undefined,
): RaimResult<Measurement, PositionFix> | undefined {
  const fitOf = (some: Measurement[]): PositionFix | undefined => fitPosition(some, lastM);
  const coarse = detectAndExclude(measurements, fitOf(measurements), fitOf, {
    detectionRms: MAX_RMS_M,
    exclusionRms: MAX_RMS_M,
    maxExcluded: MAX_GROSS_OUTLIERS,
    minRemaining: FIX_UNKNOWNS,
    tieBreaker: lastM && (({ positionM }) => norm(subtract(vector(), positionM, lastM))),
  });
  if (!coarse) return undefined;

  // A smaller outlier is told from multipath only with two degrees of freedom to spare.
  const { fit, excluded } = coarse;
  const remaining = measurements.filter((each) => !excluded.includes(each));
  const fine = detectAndExclude(remaining, fit, (some) => fitPosition(some, fit.positionM), {
    detectionRms: SUSPECT_RMS_M,
    exclusionRms: fit.rms / POSITION_RMS_FACTOR,
    maxExcluded: 1,
    minRemaining: FIX_UNKNOWNS + 2,
  });
  return fine ? { fit: fine.fit, excluded: [...excluded, ...fine.excluded] } : coarse;
}

function fitPosition(
  measurements: SatelliteMeasurement[],
  startM: Vector3 | undefined,
): PositionFix | undefined {
  const positionM = vector(startM?.x, startM?.y, startM?.z);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const equations = measurements.map((each) =>
      lineOfSightEquation(
        directionTo(each.satellite.positionM, positionM),
        pseudorangeResidualM(each, positionM),
      ),
    );
    const fit = fitLinesOfSight(equations);
    if (!fit) return undefined;
    const [x, y, z, clockBiasM] = fit.solution;
    const stepM = vector(x, y, z);
    addScaled(positionM, positionM, stepM, 1);
    if (norm(stepM) > CONVERGED_STEP_M) continue;

    const { heightM } = geodeticOf(WGS_84, positionM);
    if (!(heightM > MIN_HEIGHT_M && heightM < MAX_HEIGHT_M)) return undefined;
    return { positionM, clockBiasM, rms: fit.rms, degreesOfFreedom: fit.degreesOfFreedom };
  }
  return undefined;
}

/**
 * Every measurement must have a pseudorange rate. There is no fit if they are too few, or if they are
 * inconsistent and no one of them is the cause. In that last case, all are excluded.
 */
export function solveVelocity<Measurement extends SatelliteMeasurement>(
  measurements: Measurement[],
  positionM: Vector3,
): RaimResult<Measurement, VelocityFix | undefined> {
  const fitOf = (some: Measurement[]): VelocityFix | undefined => fitVelocity(some, positionM);
  const fit = fitOf(measurements);
  if (!fit) return { fit, excluded: [] };
  const tested = detectAndExclude(measurements, fit, fitOf, {
    detectionRms: SUSPECT_RMS_MPS,
    exclusionRms: fit.rms / VELOCITY_RMS_FACTOR,
    maxExcluded: 1,
    minRemaining: FIX_UNKNOWNS + 1,
  });
  if (tested) return tested;
  return fit.rms < MAX_RMS_MPS ? { fit, excluded: [] } : { fit: undefined, excluded: measurements };
}

function fitVelocity(
  measurements: SatelliteMeasurement[],
  positionM: Vector3,
): VelocityFix | undefined {
  const equations = measurements.map(({ satellite, pseudorangeRateMps }) => {
    const direction = directionTo(satellite.positionM, positionM);
    const computedMps = rangeRateAtRestMps(direction, satellite.inertialVelocityMps, positionM);
    const correctedMps = pseudorangeRateMps + satellite.clockDriftMps;
    return lineOfSightEquation(direction, correctedMps - computedMps);
  });
  const fit = fitLinesOfSight(equations);
  if (!fit) return undefined;
  const [x, y, z, clockDriftMps] = fit.solution;
  const { rms, degreesOfFreedom } = fit;
  return { velocityMps: vector(x, y, z), clockDriftMps, rms, degreesOfFreedom };
}

/**
 * The pseudorange, corrected for the satellite's clock, minus the range from `receiverM`. The range
 * includes the Earth's rotation while the signal travels (the Sagnac term), to first order.
 */
export function pseudorangeResidualM(
  { satellite, pseudorangeM }: SatelliteMeasurement,
  receiverM: Vector3,
): number {
  const { positionM, clockBiasM } = satellite;
  const sweptM2 = positionM.x * receiverM.y - positionM.y * receiverM.x;
  const sagnacM = (GPS_EARTH_RATE_RADPS * sweptM2) / SPEED_OF_LIGHT_MPS;
  return pseudorangeM + clockBiasM - (norm(subtract(vector(), positionM, receiverM)) + sagnacM);
}

/** The range rate for a receiver that is at rest on the rotating Earth, u · (vₛ − ω × r). */
export function rangeRateAtRestMps(
  direction: Vector3,
  satelliteInertialMps: Vector3,
  receiverM: Vector3,
): number {
  const relativeMps = inertialVelocity(vector(), WGS_84, receiverM, vector());
  return dot(direction, subtract(relativeMps, satelliteInertialMps, relativeMps));
}

export function directionTo(satelliteM: Vector3, receiverM: Vector3): Vector3 {
  const direction = subtract(vector(), satelliteM, receiverM);
  return scale(direction, direction, 1 / norm(direction));
}

/** `direction` is the unit vector u from the receiver to the satellite. */
export function lineOfSightEquation(
  direction: Vector3,
  prefitResidual: number,
  sigma = 1,
): Equation {
  return { jacobian: [-direction.x, -direction.y, -direction.z, 1], prefitResidual, sigma };
}

const leastSquares = new LeastSquares(FIX_UNKNOWNS);

export function fitLinesOfSight(equations: readonly Equation[]): LineOfSightFit | undefined {
  const solution = leastSquares.solve(equations);
  if (!solution) return undefined;
  let sumOfSquares = 0;
  for (const equation of equations) {
    sumOfSquares += (postfitResidual(equation, solution) / equation.sigma) ** 2;
  }
  const degreesOfFreedom = equations.length - FIX_UNKNOWNS;
  const rms = Math.sqrt(sumOfSquares / Math.max(1, degreesOfFreedom));
  return { solution, sumOfSquares, degreesOfFreedom, rms };
}
