/**
 * A GPS satellite's ECEF position from its almanac or its ephemeris (IS-GPS-200, Table 20-IV). At a time
 * t after the reference time toe:
 *
 *     M = M₀ + (√(μ/a³) + Δn) t = E − e sin E        Kepler's equation, for E and so the true anomaly ν
 *     u = ν + ω + δu        r = a (1 − e cos E) + δr        i = i₀ + i̇ t + δi
 *     Ω = Ω₀ + Ω̇ t − ωₑ (toe + t)
 *
 * δu, δr and δi are harmonics in 2 (ν + ω). μ and the Earth's rate ωₑ have the values that GPS defines.
 */
import { vector, type Vector3 } from '@shared/geodesy/vector';
import { wrapAngle } from '@shared/numbers';
import type { AlmanacEntry, Ephemeris } from '@shared/scenario/orbitElements';
import { GPS_EARTH_RATE_RADPS, GPS_GRAVITY_M3PS2 } from '@shared/units';

const MAX_ITERATIONS = 30;
const TOLERANCE_RAD = 1e-13;

/** An almanac is an ephemeris without the correction terms. */
export function asEphemeris(entry: AlmanacEntry): Ephemeris {
  return {
    ...entry,
    isHealthy: true,
    meanMotionChangeRadps: 0,
    inclinationRateRadps: 0,
    cucRad: 0,
    cusRad: 0,
    crcM: 0,
    crsM: 0,
    cicRad: 0,
    cisRad: 0,
  };
}

/** `elapsedS` is counted from the orbit's reference time. */
export function keplerPositionEcefM(orbit: Ephemeris, elapsedS: number): Vector3 {
  const { eccentricity } = orbit;
  const semiMajorAxisM = orbit.rootSemiMajorAxis ** 2;
  const meanMotionRadps =
    Math.sqrt(GPS_GRAVITY_M3PS2 / semiMajorAxisM ** 3) + orbit.meanMotionChangeRadps;
  const anomalyRad = eccentricAnomalyRad(
    wrapAngle(orbit.meanAnomalyRad + meanMotionRadps * elapsedS),
    eccentricity,
  );
  const trueAnomalyRad = Math.atan2(
    Math.sqrt(1 - eccentricity ** 2) * Math.sin(anomalyRad),
    Math.cos(anomalyRad) - eccentricity,
  );

  const meanArgumentRad = trueAnomalyRad + orbit.perigeeRad;
  const harmonic = (ofCos: number, ofSin: number): number =>
    ofCos * Math.cos(2 * meanArgumentRad) + ofSin * Math.sin(2 * meanArgumentRad);
  const argumentRad = meanArgumentRad + harmonic(orbit.cucRad, orbit.cusRad);
  const radiusM =
    semiMajorAxisM * (1 - eccentricity * Math.cos(anomalyRad)) + harmonic(orbit.crcM, orbit.crsM);
  const inclinationRad =
    orbit.inclinationRad +
    orbit.inclinationRateRadps * elapsedS +
    harmonic(orbit.cicRad, orbit.cisRad);
  const nodeRad =
    orbit.nodeRad +
    orbit.nodeRateRadps * elapsedS -
    GPS_EARTH_RATE_RADPS * (orbit.referenceS + elapsedS);

  const towardNodeM = radiusM * Math.cos(argumentRad);
  const pastNodeM = radiusM * Math.sin(argumentRad);
  const inEquatorM = pastNodeM * Math.cos(inclinationRad);
  return vector(
    towardNodeM * Math.cos(nodeRad) - inEquatorM * Math.sin(nodeRad),
    towardNodeM * Math.sin(nodeRad) + inEquatorM * Math.cos(nodeRad),
    pastNodeM * Math.sin(inclinationRad),
  );
}

/** Solves M = E − e sin E by Newton's method, from Danby's starting value. */
function eccentricAnomalyRad(meanRad: number, eccentricity: number): number {
  let anomalyRad = meanRad + 0.85 * eccentricity * Math.sign(meanRad);
  for (let i = 0; i < MAX_ITERATIONS; i++) {
    const stepRad =
      (meanRad - anomalyRad + eccentricity * Math.sin(anomalyRad)) /
      (1 - eccentricity * Math.cos(anomalyRad));
    anomalyRad += stepRad;
    if (Math.abs(stepRad) < TOLERANCE_RAD) break;
  }
  return anomalyRad;
}
