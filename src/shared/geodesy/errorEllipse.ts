export interface NorthEastCovariance {
  northNorth: number;
  northEast: number;
  eastEast: number;
}

export interface Ellipse {
  semiMajorM: number;
  semiMinorM: number;
  /** The bearing of the major axis, clockwise from north, from 0 up to π. */
  bearingRad: number;
}

/** The 95 % point of χ² with two degrees of freedom: 2.448². */
export const ELLIPSE_CHI_SQUARED = -2 * Math.log(1 - 0.95);

/** The largest and the smallest σ in any horizontal direction, and the bearing of the largest. */
export function principalAxes({ northNorth, northEast, eastEast }: NorthEastCovariance): {
  major: number;
  minor: number;
  bearingRad: number;
} {
  const mean = (northNorth + eastEast) / 2;
  const spread = Math.sqrt(((northNorth - eastEast) / 2) ** 2 + northEast ** 2);
  const bearingRad = Math.atan2(2 * northEast, northNorth - eastEast) / 2;
  return {
    major: Math.sqrt(mean + spread),
    minor: Math.sqrt(Math.max(0, mean - spread)),
    bearingRad: (bearingRad + Math.PI) % Math.PI,
  };
}

/** The semi-axes and the bearing of the ellipse that holds 95 % of a horizontal error. */
export function errorEllipse(covarianceM2: NorthEastCovariance): Ellipse {
  const { major, minor, bearingRad } = principalAxes(covarianceM2);
  const sigmas = Math.sqrt(ELLIPSE_CHI_SQUARED);
  return { semiMajorM: sigmas * major, semiMinorM: sigmas * minor, bearingRad };
}
