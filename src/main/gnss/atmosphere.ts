/**
 * The study's model of the atmosphere, which the simulator and the filters share. Equation numbers are
 * Kruczynski's. For a satellite at elevation e:
 *
 *     ionosphere    I = I_vertical · (length of the path inside the shell)/(thickness of the shell)
 *     troposphere   T = 6.3237 ns · (N/338)/(sin e + 0.06483)^1.4,    N = N₀ exp(−height/scale height)
 *
 * Real observations are corrected by the models in standardAtmosphere.ts instead.
 */
import type { LevelFrame } from '@shared/geodesy/levelFrame';
import { norm } from '@shared/geodesy/vector';
import type { Atmosphere } from '@shared/run/receiver';
import { METRES_PER_NANOSECOND } from '@shared/units';

/**
 * This is sin 1°. With a mask of 0, a satellite can set during a receiver's cycle, and 1/sin e has
 * no bound there.
 */
const MIN_SIN_ELEVATION = 0.01745;

export function cosecantOfElevation(sinElevation: number): number {
  return 1 / Math.max(sinElevation, MIN_SIN_ELEVATION);
}

/**
 * The ionosphere is a uniform spherical shell, so the delay grows with the chord through it (Eq.
 * 3.23 to 3.25).
 */
export function ionosphericDelayM(
  atmosphere: Atmosphere,
  receiver: LevelFrame,
  sinElevation: number,
): number {
  const { ionosphereBottomM, ionosphereTopM, verticalDelayM } = atmosphere;
  const radiusM = norm(receiver.positionEcefM);
  const closestApproachM2 = radiusM * radiusM * (1 - sinElevation * sinElevation);
  const bottomRadiusM = radiusM + Math.max(0, ionosphereBottomM - receiver.heightM);
  const topRadiusM = radiusM + Math.max(0, ionosphereTopM - receiver.heightM);
  const chordM =
    Math.sqrt(topRadiusM * topRadiusM - closestApproachM2) -
    Math.sqrt(bottomRadiusM * bottomRadiusM - closestApproachM2);
  return (verticalDelayM * chordM) / (ionosphereTopM - ionosphereBottomM);
}

/** This is the JPL model (Eq. 3.31), in which N is the refractivity at the receiver. */
export function troposphericDelayM(
  atmosphere: Atmosphere,
  receiver: LevelFrame,
  sinElevation: number,
): number {
  const { seaLevelRefractivity, troposphereScaleHeightM } = atmosphere;
  const refractivity = seaLevelRefractivity * Math.exp(-receiver.heightM / troposphereScaleHeightM);
  const delayNs = (6.3237 / (Math.max(0, sinElevation) + 0.06483) ** 1.4) * (refractivity / 338);
  return delayNs * METRES_PER_NANOSECOND;
}

export function atmosphericDelayM(
  atmosphere: Atmosphere,
  receiver: LevelFrame,
  sinElevation: number,
): number {
  return (
    ionosphericDelayM(atmosphere, receiver, sinElevation) +
    troposphericDelayM(atmosphere, receiver, sinElevation)
  );
}
