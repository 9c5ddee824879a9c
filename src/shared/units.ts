export const SPEED_OF_LIGHT_MPS = 299_792_458;
export const METRES_PER_NANOSECOND = SPEED_OF_LIGHT_MPS * 1e-9;
export const METRES_PER_FOOT = 0.3048;

/** The Earth's gravitational parameter and rotation rate, as IS-GPS-200 fixes them. */
export const GPS_GRAVITY_M3PS2 = 3.986005e14;
export const GPS_EARTH_RATE_RADPS = 7.2921151467e-5;

export function toRadians(angleDeg: number): number {
  return (angleDeg * Math.PI) / 180;
}

export function toDegrees(angleRad: number): number {
  return (angleRad * 180) / Math.PI;
}
