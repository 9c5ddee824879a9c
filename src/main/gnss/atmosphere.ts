import type { LevelFrame } from '@shared/geodesy/levelFrame';
import { norm } from '@shared/geodesy/vector';
import type { Atmosphere } from '@shared/run/receiver';
import { METRES_PER_NANOSECOND } from '@shared/units';

/** sin 1°. A satellite can sink past a mask of 0 within a cycle, where 1/sin has no bound. */
const LOWEST_SIN_ELEVATION = 0.01745;

export function cosecantOfElevation(sinElevation: number): number {
  return 1 / Math.max(sinElevation, LOWEST_SIN_ELEVATION);
}

/** A uniform spherical slab: the delay grows with the chord through it (Eq. 3.23 to 3.25). */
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

/** The JPL model (Eq. 3.31). */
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
