export interface NorthEastCovariance {
  northNorth: number;
  northEast: number;
  eastEast: number;
}

export interface Ellipse {
  semiMajorM: number;
  semiMinorM: number;
  /** Of the major axis, clockwise from north, from 0 up to π. */
  bearingRad: number;
}

/** Semi-axes and bearing of the ellipse that holds `probability` of a horizontal error. */
export function errorEllipse(covarianceM2: NorthEastCovariance, probability = 0.95): Ellipse {
  const { northNorth, northEast, eastEast } = covarianceM2;
  // The quantile of χ² with two degrees of freedom: 2.448² at 95 %.
  const chiSquared = -2 * Math.log(1 - probability);
  const meanM2 = (northNorth + eastEast) / 2;
  const spreadM2 = Math.hypot((northNorth - eastEast) / 2, northEast);
  const bearingRad = Math.atan2(2 * northEast, northNorth - eastEast) / 2;
  return {
    semiMajorM: Math.sqrt(chiSquared * (meanM2 + spreadM2)),
    semiMinorM: Math.sqrt(chiSquared * Math.max(0, meanM2 - spreadM2)),
    bearingRad: (bearingRad + Math.PI) % Math.PI,
  };
}
