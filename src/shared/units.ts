export const SPEED_OF_LIGHT_MPS = 299_792_458;
export const METRES_PER_NANOSECOND = SPEED_OF_LIGHT_MPS * 1e-9;

export function toRadians(angleDeg: number): number {
  return (angleDeg * Math.PI) / 180;
}

export function toDegrees(angleRad: number): number {
  return (angleRad * 180) / Math.PI;
}
