/**
 * The atmospheric delays that a single-frequency receiver corrects for, on L1.
 *
 *     ionosphere    I = c F (5 ns + A cos(2π (t − 14 h)/P))         Klobuchar
 *     troposphere   T = (dry + wet zenith delay) · m(e)             Saastamoinen
 *
 * t is the local time where the signal crosses the ionosphere, and the cosine is dropped at night. The
 * amplitude A and period P are cubics in that point's geomagnetic latitude, which the satellites
 * broadcast. The obliquity F and the mapping function m depend on the elevation e.
 */
import type { Geodetic } from '@shared/geodesy/earth';
import { clamp } from '@shared/numbers';
import type { LookAngles } from '@shared/sky/sky';
import { DAY_S } from '@shared/time/utc';
import { SPEED_OF_LIGHT_MPS } from '@shared/units';
import { cosecantOfElevation } from './atmosphere';
import type { KlobucharTerms } from './observations';

export const NIGHT_DELAY_S = 5e-9;

/**
 * This follows IS-GPS-200, Figure 20-4, with angles in semicircles. Without terms it gives the
 * night's delay.
 */
export function klobucharDelayM(
  terms: KlobucharTerms | undefined,
  position: Geodetic,
  look: LookAngles,
  gpsS: number,
): number {
  const elevation = Math.max(0, look.elevationRad) / Math.PI;
  const earthAngle = 0.0137 / (elevation + 0.11) - 0.022;
  const lat = clamp(
    position.latRad / Math.PI + earthAngle * Math.cos(look.azimuthRad),
    -0.416,
    0.416,
  );
  const lon =
    position.lonRad / Math.PI + (earthAngle * Math.sin(look.azimuthRad)) / Math.cos(Math.PI * lat);
  const magneticLat = lat + 0.064 * Math.cos(Math.PI * (lon - 1.617));
  const cubic = (factors: number[] = []): number =>
    factors.reduceRight((sum, each) => sum * magneticLat + each, 0);

  const localS = (43_200 * lon + gpsS) % DAY_S;
  const phaseRad = (2 * Math.PI * (localS - 50_400)) / Math.max(72_000, cubic(terms?.beta));
  const daylight = Math.abs(phaseRad) < 1.57 ? 1 - phaseRad ** 2 / 2 + phaseRad ** 4 / 24 : 0;
  const obliquity = 1 + 16 * (0.53 - elevation) ** 3;
  return (
    SPEED_OF_LIGHT_MPS * obliquity * (NIGHT_DELAY_S + Math.max(0, cubic(terms?.alpha)) * daylight)
  );
}

const TROPOPAUSE_M = 11_000;
const STRATOSPHERE_SCALE_HEIGHT_M = 6342;
const HUMIDITY = 0.7;

/**
 * This is Saastamoinen's (1972) model, with the pressure and temperature of the standard
 * atmosphere.
 */
export function zenithTroposphereM({ latRad, heightM }: Geodetic): number {
  const lowM = clamp(heightM, -500, TROPOPAUSE_M);
  const kelvin = 288.15 - 0.0065 * lowM;
  const pressureHpa = 1013.25 * (kelvin / 288.15) ** 5.2559;
  const vapourHpa = HUMIDITY * 6.108 * Math.exp((17.15 * kelvin - 4684) / (kelvin - 38.45));
  const dryM = (0.0022768 * pressureHpa) / (1 - 0.00266 * Math.cos(2 * latRad) - 2.8e-7 * lowM);
  const wetM = 0.002277 * (1255 / kelvin + 0.05) * vapourHpa;
  return (
    (dryM + wetM) * Math.exp(-Math.max(0, heightM - TROPOPAUSE_M) / STRATOSPHERE_SCALE_HEIGHT_M)
  );
}

/**
 * This is Black and Eisner's (1984) function. A plain cosecant ignores the Earth's curvature, and
 * is 3 % too large at 10°.
 */
export function troposphereMapping(elevationRad: number): number {
  return 1.001 / Math.sqrt(0.002001 + cosecantOfElevation(Math.sin(elevationRad)) ** -2);
}
