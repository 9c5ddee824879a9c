/**
 * Turns the simulator's orbits into the fifteen elements that GPS broadcasts (IS-GPS-200, Table 20-IV).
 * A circular orbit is converted exactly. A tabulated one is fitted over an interval by damped
 * Gauss-Newton, from its osculating ellipse, with a Jacobian J from finite differences:
 *
 *     (JᵀJ + λ I) Δx = Jᵀ (tabulated positions − fitted positions)
 *
 * Δx is counted in steps of each element, which are chosen to move the satellite by about a metre.
 */
import { Matrix, solve } from 'ml-matrix';
import { WGS_84, type Earth } from '@shared/geodesy/earth';
import { vector, cross, dot, norm, normalize, type Vector3 } from '@shared/geodesy/vector';
import { wrapAngle } from '@shared/numbers';
import type { TabulatedOrbit, CircularOrbit } from '@shared/run/receiver';
import type { Ephemeris } from '@shared/scenario/orbitElements';
import { interpolatePosition } from '@shared/sky/sky';
import { weekAndSeconds } from '@shared/time/gpsTime';
import { GPS_EARTH_RATE_RADPS, GPS_GRAVITY_M3PS2 } from '@shared/units';
import { keplerPositionEcefM, asEphemeris } from './kepler';
import { emptyOrbitState, propagateOrbit } from './orbit';

const POINTS = 25;
const ITERATIONS = 3;
/**
 * The damping λ keeps an element that the interval does not determine near its start: a change of
 * 1000 steps costs as much as a residual of 1 m.
 */
const DAMPING_M2 = 1e-6;

/** Each step moves a GPS satellite by about a metre within an hour. */
const ANGLE_STEP_RAD = 4e-8;
const RATE_STEP_RADPS = 1e-11;
const STEPS = [
  ['rootSemiMajorAxis', 1e-4],
  ['inclinationRad', ANGLE_STEP_RAD],
  ['nodeRad', ANGLE_STEP_RAD],
  ['meanAnomalyRad', ANGLE_STEP_RAD],
  ['meanMotionChangeRadps', RATE_STEP_RADPS],
  ['inclinationRateRadps', RATE_STEP_RADPS],
  ['nodeRateRadps', RATE_STEP_RADPS],
  ['cucRad', ANGLE_STEP_RAD],
  ['cusRad', ANGLE_STEP_RAD],
  ['cicRad', ANGLE_STEP_RAD],
  ['cisRad', ANGLE_STEP_RAD],
  ['crcM', 1],
  ['crsM', 1],
] as const;
/**
 * The last two unknowns are the components of the eccentricity vector, which is defined even for a
 * circle.
 */
const UNKNOWNS = STEPS.length + 2;

export function fitEphemeris(
  orbit: TabulatedOrbit,
  [fromS, toS]: [number, number],
  reference: ReferenceTime,
): Ephemeris {
  const timesS = Array.from(
    { length: POINTS },
    (_, i) => fromS + ((toS - fromS) * i) / (POINTS - 1),
  );
  const pathM = (positionAt: (timeS: number) => Vector3): Matrix =>
    Matrix.rowVector(timesS.map(positionAt).flatMap(({ x, y, z }) => [x, y, z]));
  const pathOfM = (ephemeris: Ephemeris): Matrix =>
    pathM((timeS) => keplerPositionEcefM(ephemeris, timeS - reference.timeS));
  const tabulatedM = pathM((timeS) =>
    interpolatePosition(vector(), orbit.samples, orbit.stepS, timeS),
  );

  let ephemeris = osculatingEphemeris(orbit, (fromS + toS) / 2, reference);
  for (let i = 0; i < ITERATIONS; i++) {
    const fittedM = pathOfM(ephemeris);
    // This is Jᵀ, with one row for each unknown.
    const jacobianM = new Matrix(
      Matrix.eye(UNKNOWNS)
        .to2DArray()
        .map((oneStep) => pathOfM(adjusted(ephemeris, oneStep)).sub(fittedM).getRow(0)),
    );
    const normalM2 = jacobianM
      .mmul(jacobianM.transpose())
      .add(Matrix.eye(UNKNOWNS, UNKNOWNS, DAMPING_M2));
    const residualsM = Matrix.sub(tabulatedM, fittedM).transpose();
    ephemeris = adjusted(ephemeris, solve(normalM2, jacobianM.mmul(residualsM)).getColumn(0));
  }
  return ephemeris;
}

/** Adds Δx to the elements. `steps` has a number of steps for each unknown. */
function adjusted(ephemeris: Ephemeris, steps: number[]): Ephemeris {
  const result = { ...ephemeris };
  STEPS.forEach(([element, step], i) => (result[element] += step * steps[i]));

  const [along, across] = steps.slice(STEPS.length).map((each) => each * ANGLE_STEP_RAD);
  const turnRad = Math.atan2(across, ephemeris.eccentricity + along);
  result.eccentricity = Math.hypot(across, ephemeris.eccentricity + along);
  result.perigeeRad = wrapAngle(result.perigeeRad + turnRad);
  result.meanAnomalyRad = wrapAngle(result.meanAnomalyRad - turnRad);
  return result;
}

/** An ephemeris's reference time, toe, both in GPS time and in the simulation's time. */
export interface ReferenceTime {
  gpsS: number;
  timeS: number;
}

/**
 * The result is exact. Δn absorbs the difference between the orbit's period and Kepler's, and the node's
 * rate absorbs the difference between the scenario's rotation of the Earth and that of GPS.
 */
export function ephemerisOfCircle(
  orbit: CircularOrbit,
  earth: Earth,
  reference: ReferenceTime,
): Ephemeris {
  const { week, secondsOfWeek } = weekAndSeconds(reference.gpsS);
  const meanMotionRadps = (2 * Math.PI) / orbit.periodS;
  const nodeLonRad = orbit.nodeRad - earth.rotationRadps * reference.timeS;
  return {
    ...asEphemeris({
      week,
      referenceS: secondsOfWeek,
      rootSemiMajorAxis: Math.sqrt(orbit.radiusM),
      eccentricity: 0,
      inclinationRad: orbit.inclinationRad,
      nodeRad: wrapAngle(nodeLonRad + GPS_EARTH_RATE_RADPS * secondsOfWeek),
      nodeRateRadps: GPS_EARTH_RATE_RADPS - earth.rotationRadps,
      perigeeRad: 0,
      meanAnomalyRad: wrapAngle(meanMotionRadps * (reference.timeS - orbit.timeOfNodeS)),
    }),
    meanMotionChangeRadps: meanMotionRadps - keplerMotionRadps(orbit.radiusM),
  };
}

/** Gives the Kepler ellipse that has the table's position and velocity at `timeS`. */
function osculatingEphemeris(
  orbit: TabulatedOrbit,
  timeS: number,
  reference: ReferenceTime,
): Ephemeris {
  const { week, secondsOfWeek } = weekAndSeconds(reference.gpsS);
  const state = propagateOrbit(emptyOrbitState(), orbit, WGS_84, timeS, reference.timeS);
  const { positionM, inertialVelocityMps: velocityMps } = state;
  const pole = normalize(vector(), cross(vector(), positionM, velocityMps));
  const nodeLonRad = Math.atan2(pole.x, -pole.y);
  const towardNode = vector(Math.cos(nodeLonRad), Math.sin(nodeLonRad), 0);
  const pastNode = cross(vector(), pole, towardNode);
  const argumentRad = Math.atan2(dot(positionM, pastNode), dot(positionM, towardNode));

  // The vis-viva equation gives a. Then e cos E = 1 − r/a and e sin E = r·v/√(μa).
  const radiusM = norm(positionM);
  const axisM = 1 / (2 / radiusM - dot(velocityMps, velocityMps) / GPS_GRAVITY_M3PS2);
  const eCos = 1 - radiusM / axisM;
  const eSin = dot(positionM, velocityMps) / Math.sqrt(GPS_GRAVITY_M3PS2 * axisM);
  const eccentricity = Math.hypot(eCos, eSin);
  const trueAnomalyRad = Math.atan2(
    Math.sqrt(1 - eccentricity ** 2) * eSin,
    eCos - eccentricity ** 2,
  );
  const sinceReferenceRad = keplerMotionRadps(axisM) * (timeS - reference.timeS);
  return asEphemeris({
    week,
    referenceS: secondsOfWeek,
    rootSemiMajorAxis: Math.sqrt(axisM),
    eccentricity,
    inclinationRad: Math.acos(pole.z),
    nodeRad: wrapAngle(nodeLonRad + GPS_EARTH_RATE_RADPS * secondsOfWeek),
    nodeRateRadps: 0,
    perigeeRad: wrapAngle(argumentRad - trueAnomalyRad),
    meanAnomalyRad: wrapAngle(Math.atan2(eSin, eCos) - eSin - sinceReferenceRad),
  });
}

function keplerMotionRadps(semiMajorAxisM: number): number {
  return Math.sqrt(GPS_GRAVITY_M3PS2 / semiMajorAxisM ** 3);
}
