import { toRadians } from '../units';
import { eccentricitySquared, type Earth, type Geodetic } from './earth';
import {
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  scale,
  setVector,
  vector,
  type Vector3,
} from './vector';

/** Nearer a pole than this, north turns too fast for anything to be steered by it. */
const POLAR_CAP_SIN_LAT = Math.sin(toRadians(70));

/**
 * A local level frame: a position with horizontal axes x and y, and z down the ellipsoid's normal.
 * Once it is placed, its axes are north, east and down. Moving tilts them but never turns them
 * about the vertical (a wander-azimuth frame), so a constant velocity follows a geodesic, and
 * nothing is singular at a pole.
 */
export class LevelFrame implements Geodetic {
  readonly positionEcefM = vector();
  heightM = 0;
  /** The radius of curvature in the prime vertical, ν. */
  normalRadiusM = 0;

  private readonly xAxis = vector();
  private readonly yAxis = vector();
  private readonly zAxis = vector();
  private readonly tilt = vector();
  private readonly scratch = vector();
  private readonly e2: number;

  constructor(readonly earth: Earth) {
    this.e2 = eccentricitySquared(earth);
    this.place(0, 0, 0);
  }

  get latRad(): number {
    const { x, y, z } = this.zAxis;
    return Math.atan2(-z, Math.sqrt(x * x + y * y));
  }

  get lonRad(): number {
    return Math.atan2(-this.zAxis.y, -this.zAxis.x);
  }

  /** The wander angle, which is the azimuth of the x axis, clockwise from north. */
  get wanderRad(): number {
    // The Earth's axis projects onto the level plane as north.
    return Math.atan2(-this.yAxis.z, this.xAxis.z);
  }

  private get isInPolarCap(): boolean {
    return Math.abs(this.zAxis.z) > POLAR_CAP_SIN_LAT;
  }

  place(latRad: number, lonRad: number, heightM: number): this {
    const sinLat = Math.sin(latRad);
    const cosLat = Math.cos(latRad);
    const sinLon = Math.sin(lonRad);
    const cosLon = Math.cos(lonRad);
    setVector(this.xAxis, -sinLat * cosLon, -sinLat * sinLon, cosLat);
    setVector(this.yAxis, -sinLon, cosLon, 0);
    setVector(this.zAxis, -cosLat * cosLon, -cosLat * sinLon, -sinLat);
    this.heightM = heightM;
    this.locate();
    return this;
  }

  /** Takes the position and the axes of another frame, which must be on the same ellipsoid. */
  copy(other: LevelFrame): this {
    scale(this.xAxis, other.xAxis, 1);
    scale(this.yAxis, other.yAxis, 1);
    scale(this.zAxis, other.zAxis, 1);
    this.heightM = other.heightM;
    this.locate();
    return this;
  }

  /** Travels along the curve of the Earth by distances that are small beside its radius. */
  move(xM: number, yM: number, downM: number): void {
    const { xAxis, yAxis, zAxis, tilt, scratch } = this;
    this.findTilt(xM, yM, this.heightM - downM / 2);

    const angleRad = norm(tilt);
    if (angleRad > 0) {
      const direction = scale(tilt, tilt, 1 / angleRad);
      const sin = Math.sin(angleRad);
      const cos = Math.cos(angleRad);
      // Rodrigues' rotation in the plane of `direction` and z.
      const along = dot(xAxis, direction);
      addScaled(xAxis, xAxis, direction, along * (cos - 1));
      addScaled(xAxis, xAxis, zAxis, along * sin);
      addScaled(zAxis, scale(scratch, zAxis, cos), direction, -sin);

      normalize(zAxis, zAxis);
      normalize(yAxis, cross(yAxis, zAxis, xAxis));
      cross(xAxis, yAxis, zAxis);
    }
    this.heightM -= downM;
    this.locate();
  }

  /** Moves, then turns the axes back to the azimuth that they had, except in a polar cap. */
  moveHoldingNorth(xM: number, yM: number, downM: number): void {
    const { xAxis, yAxis, isInPolarCap } = this;
    // North, on the level axes, is along (xAxis.z, yAxis.z).
    const northX = xAxis.z;
    const northY = yAxis.z;
    this.move(xM, yM, downM);
    if (isInPolarCap) return;
    this.twist(northX * xAxis.z + northY * yAxis.z, northX * yAxis.z - northY * xAxis.z);
  }

  /**
   * The convergence of the meridians for each metre along x and y, which is tan φ/(ν + h) eastward.
   */
  convergencePerM(out: Vector3): Vector3 {
    if (this.isInPolarCap) return setVector(out, 0, 0, 0);
    // (−yAxis.z, xAxis.z) is east times cos φ.
    const sinLat = -this.zAxis.z;
    const factor = sinLat / (1 - sinLat * sinLat) / (this.normalRadiusM + this.heightM);
    return setVector(out, -factor * this.yAxis.z, factor * this.xAxis.z, 0);
  }

  /** Turns the level axes about the vertical, until x lies along the level direction (x, y). */
  twist(x: number, y: number): void {
    const { xAxis, yAxis, zAxis } = this;
    normalize(xAxis, addScaled(xAxis, scale(xAxis, xAxis, x), yAxis, y));
    cross(yAxis, zAxis, xAxis);
  }

  toEcef(out: Vector3, level: Vector3): Vector3 {
    const { x, y, z } = level;
    scale(out, this.xAxis, x);
    addScaled(out, out, this.yAxis, y);
    return addScaled(out, out, this.zAxis, z);
  }

  fromEcef(out: Vector3, ecef: Vector3): Vector3 {
    return setVector(out, dot(ecef, this.xAxis), dot(ecef, this.yAxis), dot(ecef, this.zAxis));
  }

  /** The initial great-circle bearing of another position, clockwise from the x axis. */
  bearingRadOf(target: LevelFrame): number {
    return Math.atan2(-dot(target.zAxis, this.yAxis), -dot(target.zAxis, this.xAxis));
  }

  /**
   * The change of the upward normal n over a level displacement d: d/(ν + h) eastward and
   * d/(M + h) northward. As ν − M = M e′² cos²φ and north · cos φ = ẑ − n sin φ, the two differ by
   * a term that stays finite at the poles.
   */
  private findTilt(xM: number, yM: number, heightM: number): void {
    const { e2, normalRadiusM, tilt, scratch, zAxis } = this;
    const sinLat = -zAxis.z;
    const meridianRadiusM = (normalRadiusM * (1 - e2)) / (1 - e2 * sinLat * sinLat);

    const displacementEcefM = this.toEcef(tilt, setVector(tilt, xM, yM, 0));
    const northwardExcess =
      (displacementEcefM.z * meridianRadiusM * e2) / (1 - e2) / (meridianRadiusM + heightM);
    const northCosLat = addScaled(scratch, setVector(scratch, 0, 0, 1), zAxis, sinLat);
    addScaled(tilt, displacementEcefM, northCosLat, northwardExcess);
    scale(tilt, tilt, 1 / (normalRadiusM + heightM));
  }

  private locate(): void {
    const sinLat = -this.zAxis.z;
    this.normalRadiusM = this.earth.semiMajorAxisM / Math.sqrt(1 - this.e2 * sinLat * sinLat);
    scale(this.positionEcefM, this.zAxis, -(this.normalRadiusM + this.heightM));
    this.positionEcefM.z -= this.e2 * this.normalRadiusM * sinLat;
  }
}
