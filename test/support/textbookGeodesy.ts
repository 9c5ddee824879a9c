/** WGS 72 in latitude and longitude, written apart from the product's vector forms. */
export const WGS_72 = {
  semiMajorAxisM: 6378135,
  inverseFlattening: 298.26,
  rotationRadps: 7.292115147e-5,
};
export const C = 299792458;

const E2 = (2 - 1 / WGS_72.inverseFlattening) / WGS_72.inverseFlattening;

export function radii(lat: number) {
  const w2 = 1 - E2 * Math.sin(lat) ** 2;
  const normal = WGS_72.semiMajorAxisM / Math.sqrt(w2);
  return { normal, meridian: (normal * (1 - E2)) / w2 };
}

export function ecef(lat: number, lon: number, height: number): number[] {
  const { normal } = radii(lat);
  return [
    (normal + height) * Math.cos(lat) * Math.cos(lon),
    (normal + height) * Math.cos(lat) * Math.sin(lon),
    (normal * (1 - E2) + height) * Math.sin(lat),
  ];
}

/** Rows are north, east and down, in ECEF. */
export function nedAxes(lat: number, lon: number): number[][] {
  const { sin, cos } = Math;
  return [
    [-sin(lat) * cos(lon), -sin(lat) * sin(lon), cos(lat)],
    [-sin(lon), cos(lon), 0],
    [-cos(lat) * cos(lon), -cos(lat) * sin(lon), -sin(lat)],
  ];
}

export function turnAboutZ([x, y, z]: number[], angle: number): number[] {
  return [x * Math.cos(angle) - y * Math.sin(angle), x * Math.sin(angle) + y * Math.cos(angle), z];
}

export function distance(a: number[], b: number[]): number {
  return Math.hypot(...a.map((value, i) => value - b[i]));
}

/** In the inertial frame that matches ECEF at time 0. */
export function satelliteInertial(orbit, t: number): number[] {
  const u = (2 * Math.PI * (t - orbit.timeOfNodeS)) / orbit.periodS;
  const { radiusM: r, inclinationRad: i } = orbit;
  const inPlane = [r * Math.cos(u), r * Math.sin(u) * Math.cos(i), r * Math.sin(u) * Math.sin(i)];
  return turnAboutZ(inPlane, orbit.nodeRad);
}

/** The light-time equation, solved in inertial space. */
export function signalRange(orbit, receiverEcef: number[], t: number): number {
  const receiver = turnAboutZ(receiverEcef, WGS_72.rotationRadps * t);
  let range = 0;
  for (let i = 0; i < 5; i++) range = distance(satelliteInertial(orbit, t - range / C), receiver);
  return range;
}
