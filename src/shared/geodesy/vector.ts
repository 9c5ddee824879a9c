/**
 * Vectors are mutable, and each function writes its result to `out`, so that a loop over epochs
 * allocates nothing.
 */
export interface Vector3 {
  x: number;
  y: number;
  z: number;
}

export function vector(x = 0, y = 0, z = 0): Vector3 {
  return { x, y, z };
}

export function setVector(out: Vector3, x: number, y: number, z: number): Vector3 {
  out.x = x;
  out.y = y;
  out.z = z;
  return out;
}

export function dot(a: Vector3, b: Vector3): number {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

export function norm(a: Vector3): number {
  return Math.sqrt(dot(a, a));
}

export function cross(out: Vector3, a: Vector3, b: Vector3): Vector3 {
  return setVector(out, a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

export function scale(out: Vector3, a: Vector3, factor: number): Vector3 {
  return setVector(out, a.x * factor, a.y * factor, a.z * factor);
}

export function subtract(out: Vector3, a: Vector3, b: Vector3): Vector3 {
  return setVector(out, a.x - b.x, a.y - b.y, a.z - b.z);
}

/** out = a + factor · b */
export function addScaled(out: Vector3, a: Vector3, b: Vector3, factor: number): Vector3 {
  return setVector(out, a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z);
}

export function normalize(out: Vector3, a: Vector3): Vector3 {
  return scale(out, a, 1 / norm(a));
}
