/** What a file says of a fix besides its time and position. Only a solution keeps these details. */
import type { LevelFrame } from '@shared/geodesy/levelFrame';
import { dot, vector, type Vector3 } from '@shared/geodesy/vector';
import type { Attitude } from '@shared/run/attitude';
import type { ChannelId } from '@shared/run/channels';
import { FixStatus, type CovarianceColumns } from '@shared/run/solution';

export const LOGGED_CHANNELS = [
  'satellitesUsed',
  'hdop',
  'correctionAgeS',
  'ambiguityRatio',
] as const satisfies ChannelId[];

export type NedCovariance = Record<keyof CovarianceColumns, number>;

/** A value that the file does not give is missing or NaN. */
export interface FixDetails extends Partial<Record<(typeof LOGGED_CHANNELS)[number], number>> {
  /** A `FixStatus`. */
  status?: number;
  positionCovarianceM2?: NedCovariance;
  velocityNedMps?: Vector3;
  velocityCovarianceM2ps2?: NedCovariance;
  attitude?: Record<keyof Attitude, number>;
}

/** RTKLIB's quality flag Q. SBAS (3) is differential, and PPP (6) has float ambiguities. */
export const STATUS_OF_RTKLIB_QUALITY: Partial<Record<number, number>> = {
  0: FixStatus.none,
  1: FixStatus.fixed,
  2: FixStatus.float,
  3: FixStatus.dgnss,
  4: FixStatus.dgnss,
  5: FixStatus.single,
  6: FixStatus.float,
  7: FixStatus.coasting,
};

/** The quality indicator of NMEA's GGA. Manual input (7) and simulation (8) are no kind of fix. */
export const STATUS_OF_GGA_QUALITY: Partial<Record<number, number>> = {
  0: FixStatus.none,
  1: FixStatus.single,
  2: FixStatus.dgnss,
  3: FixStatus.single,
  4: FixStatus.fixed,
  5: FixStatus.float,
  6: FixStatus.coasting,
};

/** Programs write 0 for a σ, a DOP or a ratio that they do not know. */
export function positiveOrNaN(value: number): number {
  return value > 0 ? value : NaN;
}

/**
 * The covariance of errors with these standard deviations, of which only north and east may
 * correlate.
 */
export function covarianceOfSigmas(
  northSigma: number,
  eastSigma: number,
  downSigma: number,
  northEastCorrelation = 0,
): NedCovariance {
  const [north, east, down] = [northSigma, eastSigma, downSigma].map(positiveOrNaN);
  const zeroIfKnown = (product: number): number => (Number.isNaN(product) ? NaN : 0);
  return {
    northNorth: north ** 2,
    northEast: northEastCorrelation * north * east,
    northDown: zeroIfKnown(north * down),
    eastEast: east ** 2,
    eastDown: zeroIfKnown(east * down),
    downDown: down ** 2,
  };
}

/** The directions of north, east and down, each written on the axes that a file uses. */
export type NedAxes = readonly [north: Vector3, east: Vector3, down: Vector3];

/**
 * North, east and down at `frame`, where `toFileAxes` takes a vector from ECEF to the file's axes.
 */
export function nedAxesAt(frame: LevelFrame, toFileAxes: (ecef: Vector3) => Vector3): NedAxes {
  const along = (ned: Vector3): Vector3 => toFileAxes(frame.toEcef(ned, ned));
  return [along(vector(1, 0, 0)), along(vector(0, 1, 0)), along(vector(0, 0, 1))];
}

export function vectorOnNed(value: Vector3, [north, east, down]: NedAxes): Vector3 {
  return vector(dot(value, north), dot(value, east), dot(value, down));
}

/** R P Rᵀ, where the rows of P are given and those of R are north, east and down. */
export function covarianceOnNed(
  [xRow, yRow, zRow]: readonly Vector3[],
  [north, east, down]: NedAxes,
): NedCovariance {
  const between = (a: Vector3, b: Vector3): number =>
    a.x * dot(xRow, b) + a.y * dot(yRow, b) + a.z * dot(zRow, b);
  return {
    northNorth: between(north, north),
    northEast: between(north, east),
    northDown: between(north, down),
    eastEast: between(east, east),
    eastDown: between(east, down),
    downDown: between(down, down),
  };
}
