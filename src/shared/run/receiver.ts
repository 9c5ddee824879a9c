import type { Earth, Geodetic } from '../geodesy/earth';
import type { Vector3 } from '../geodesy/vector';
import { ORBIT_COLUMNS, type OrbitSamples } from '../sky/sky';
import type { Columns } from '../columns';

/** The numbers are stored in archives. */
export const MeasurementKind = { range: 0, rangeRate: 1, altitude: 2, turnRate: 3 } as const;

export const NO_SATELLITE = -1;

/** Whether a real measurement can be used. The numbers are stored in archives. */
export const Standing = { sound: 0, masked: 1, noEphemeris: 2, unhealthy: 3, blunder: 4 } as const;

export const STANDING_NAMES = ['sound', 'masked', 'no ephemeris', 'unhealthy', 'far off'];

/**
 * The satellite's place and inertial velocity when it sent, on the Earth's axes at reception; what to
 * add to the value for its clock, the atmosphere and the receiver's clock steps; and the σ of the value's
 * white noise, of its slow errors, and of what reflections add.
 */
export const REDUCTION_COLUMNS = [
  ...ORBIT_COLUMNS,
  'correction',
  'noiseSigma',
  'slowSigma',
  'reflectionSigma',
] as const;

/** About how long the error from a reflection lasts. */
export const REFLECTION_S = 5;

/** One element a measurement, in the order in which they were made. */
export interface Measurements {
  /** Epoch k owns the measurements from firstOfEpoch[k] up to firstOfEpoch[k + 1]. */
  firstOfEpoch: Uint32Array;
  kind: Uint8Array;
  /** An index into the recording's satellites, or NO_SATELLITE. */
  satellite: Int16Array;
  /** In m, m/s or rad/s; NaN where the slot was lost. */
  value: Float64Array;
  /** These two are only of real measurements. */
  standing?: Uint8Array;
  reductions?: Columns<(typeof REDUCTION_COLUMNS)[number]>;
}

export function isSound({ standing }: Measurements, index: number): boolean {
  return standing === undefined || standing[index] === Standing.sound;
}

export interface CircularOrbit {
  kind: 'circular';
  radiusM: number;
  periodS: number;
  inclinationRad: number;
  /** Longitude of the ascending node at time 0. */
  nodeRad: number;
  timeOfNodeS: number;
}

/** Any other orbit, as a table that starts at time 0. */
export interface TabulatedOrbit {
  kind: 'tabulated';
  stepS: number;
  samples: OrbitSamples;
}

export type Orbit = CircularOrbit | TabulatedOrbit;

/** A satellite's clock error as a line, which holds from `startS` until the next fit starts. */
export interface ClockFit {
  startS: number;
  biasM: number;
  driftMps: number;
}

export interface BelievedSatellite {
  id: string;
  /** Real measurements carry their satellites' places instead. */
  orbit?: Orbit;
  clockFits: ClockFit[];
}

export interface Atmosphere {
  ionosphereBottomM: number;
  ionosphereTopM: number;
  verticalDelayM: number;
  seaLevelRefractivity: number;
  troposphereScaleHeightM: number;
}

export interface InitialEstimate {
  position: Geodetic;
  horizontalSigmaM: number;
  verticalSigmaM: number;
  velocityNedMps: Vector3;
  velocitySigmaMps: number;
  accelerationSigmaMps2: number;
  clockBiasM: number;
  clockBiasSigmaM: number;
  clockDriftMps: number;
  clockDriftSigmaMps: number;
  altimeterBiasSigmaM: number;
}

/** The white noise of each sensor, and the spectral densities of the clock's. */
export interface DataSheet {
  rangeNoiseM: number;
  rangeRateNoiseMps: number;
  altimeterNoiseM: number;
  clockBiasDensityM2ps: number;
  clockDriftDensityM2ps3: number;
  /** As the satellites broadcast it. Without it, they are taken to be the study's. */
  satelliteErrorM?: number;
  gyro?: { noiseRadps: number; biasSigmaRadps: number; biasDensityRad2ps3: number };
}

/** What a receiver measured and what it believed. This is all that a filter sees. */
export interface Recording {
  timeS: Float64Array;
  measurements: Measurements;
  earth: Earth;
  satellites: BelievedSatellite[];
  atmosphere: Atmosphere;
  initialEstimate: InitialEstimate;
  /** Where real data has a fix again after a long silence, in order. */
  freshStarts?: { epoch: number; estimate: InitialEstimate }[];
  /** Without one, the equipment is taken to be the study's. */
  dataSheet?: DataSheet;
}
