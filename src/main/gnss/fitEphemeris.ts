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
import { vector, type Vector3 } from '@shared/geodesy/vector';
import { wrapAngle } from '@shared/numbers';
import type { TabulatedOrbit } from '@shared/run/receiver';
import type { Ephemeris } from '@shared/scenario/orbitElements';
import { interpolatePosition } from '@shared/sky/sky';
import { osculatingEphemeris, type ReferenceTime } from './ephemerisOfOrbit';
import { keplerPositionEcefM } from './kepler';

const POINTS = 25;
const ITERATIONS = 3;
/** λ holds the elements that a short interval does not determine: 1000 steps cost as much as a residual of 1 m. */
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
/** The last two unknowns are the components of the eccentricity vector, which is defined even for a circle. */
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
