/**
 * What a receiver observed, and what it knew beforehand. The simulator and the preprocessing of RINEX
 * files each give one, and it is all that a filter sees.
 */
import type { Columns } from '../columns';
import type { Geodetic } from '../geodesy/earth';
import type { Vector3 } from '../geodesy/vector';
import type { OrbitSamples } from '../sky/sky';

export interface Receiver {
  role: 'rover' | 'base';
  timeS: Float64Array;
  /**
   * A sequential receiver has one channel, so each epoch is the slot of one satellite or of the
   * altimeter.
   */
  isSequential: boolean;
  /** In order of satellite. */
  signals: Signal[];
  observations: Observations;
  corrections: Corrections;
  /** If it is missing, the data sheet gives one σ for all observations. */
  errorSigmas?: ErrorSigmas;
  orbits: AlmanacOrbits | TransmitStates;
  atmosphere: Atmosphere;
  /** The altimeter's reading at each epoch. It is NaN where it was lost, or was not read. */
  altitudeM?: Float64Array;
  /** The rate gyro's reading at each epoch, clockwise. */
  turnRateRadps?: Float64Array;
  initialEstimate: InitialEstimate;
  /** The epochs at which filters start again after a long outage, in order. */
  restarts: { epoch: number; estimate: InitialEstimate }[];
  /** If it is missing, the equipment is the study's. */
  dataSheet?: DataSheet;
}

export interface Signal {
  /** Its id as in RINEX: the letter of its constellation and a number, such as "G05". */
  satellite: string;
  /** The band and, if it is known, the tracking mode, as in RINEX 3: "1C" is L1 C/A. */
  code: string;
}

/** Whether an observation can be used, and if not, why. The numbers are stored. */
export const ObservationStatus = {
  valid: 0,
  masked: 1,
  noEphemeris: 2,
  unhealthy: 3,
  outlier: 4,
} as const;

/** The raw observations. There is a row for each signal that was tracked at each epoch. */
export interface Observations {
  /** Epoch k has the rows from `firstOfEpoch[k]` up to, but not including, `firstOfEpoch[k + 1]`. */
  firstOfEpoch: Uint32Array;
  /** An index into the receiver's signals. */
  signal: Int16Array;
  /** It is NaN where the receiver listened for the signal and lost it. */
  pseudorangeM: Float64Array;
  /** The Doppler shift times minus the wavelength. */
  pseudorangeRateMps: Float64Array;
  /** The carrier-to-noise density ratio, C/N₀. It is missing if the receiver logged none. */
  cn0DbHz?: Float64Array;
  /** The `ObservationStatus` of the pseudorange, and that of its rate. */
  status: Uint8Array;
  rateStatus: Uint8Array;
}

/**
 * The terms that are added to a pseudorange. `receiverClockSteps` takes out the jumps of the
 * receiver's clock. `combined` is the sum of the others, in a run that was stored with no more than that.
 */
export const CORRECTION_TERMS = [
  'satelliteClock',
  'ionosphere',
  'troposphere',
  'receiverClockSteps',
  'combined',
] as const;

export type CorrectionTerm = (typeof CORRECTION_TERMS)[number];

/** What is added to each row of the observations. A term that was not applied is missing. */
export interface Corrections {
  pseudorangeM: Partial<Columns<CorrectionTerm>>;
  /** The drift of the satellite's clock. */
  pseudorangeRateMps: Float64Array;
}

/**
 * The σ of each row's errors. Those of the pseudorange are white noise, the errors of orbit, clock and
 * ionosphere that are correlated over minutes, and multipath. Its rate has white noise and multipath.
 */
export const ERROR_SIGMA_COLUMNS = [
  'noiseM',
  'correlatedM',
  'multipathM',
  'rateNoiseMps',
  'rateMultipathMps',
] as const;

export type ErrorSigmas = Columns<(typeof ERROR_SIGMA_COLUMNS)[number]>;

/** The correlation time of a multipath error. */
export const MULTIPATH_CORRELATION_S = 5;

/** The study's model: a filter solves for the light time along each orbit, from its own estimate. */
export interface AlmanacOrbits {
  kind: 'almanac';
  satellites: AlmanacSatellite[];
}

/**
 * For each row of the observations, the satellite's position and inertial velocity at the time of
 * transmission, on the ECEF axes of the time of reception. They are NaN without an ephemeris.
 */
export interface TransmitStates {
  kind: 'transmitStates';
  states: OrbitSamples;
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

/** An orbit of any shape, as a table that starts at time 0. */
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

export interface AlmanacSatellite {
  id: string;
  orbit: Orbit;
  clockFits: ClockFit[];
}

/**
 * The study's model of the atmosphere, which a filter evaluates at its own estimate of the position.
 * Where the delays are already in the corrections, its delays are zero, and it gives only the way in
 * which the remaining error grows towards the horizon.
 */
export interface Atmosphere {
  ionosphereBottomM: number;
  ionosphereTopM: number;
  verticalDelayM: number;
  seaLevelRefractivity: number;
  troposphereScaleHeightM: number;
}

/** The state from which a filter starts, with its standard deviations. */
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

/** The σ of each sensor's white noise, and the spectral densities of the clock's noise. */
export interface DataSheet {
  pseudorangeNoiseM: number;
  pseudorangeRateNoiseMps: number;
  altimeterNoiseM: number;
  clockBiasDensityM2ps: number;
  clockDriftDensityM2ps3: number;
  /** The user range accuracy that the satellites broadcast. If it is missing, the study's holds. */
  satelliteErrorM?: number;
  gyro?: { noiseRadps: number; biasSigmaRadps: number; biasDensityRad2ps3: number };
}

/** The ids of the satellites that the receiver has signals of, in their order. */
export function satelliteIdsOf({ signals }: Pick<Receiver, 'signals'>): string[] {
  return [...new Set(signals.map(({ satellite }) => satellite))];
}

/** The id of the satellite that a row of the observations is of. */
export function satelliteOfRow({ signals, observations }: Receiver, row: number): string {
  return signals[observations.signal[row]].satellite;
}

/**
 * A sequential receiver reads its altimeter in the slots that no satellite has, and others at every
 * epoch.
 */
export function readsAltimeterAt(receiver: Receiver, epoch: number): boolean {
  const { firstOfEpoch } = receiver.observations;
  if (!receiver.altitudeM) return false;
  return !receiver.isSequential || firstOfEpoch[epoch] === firstOfEpoch[epoch + 1];
}

/** The sum of the terms, for each row of the observations. */
export function totalCorrectionsM({ corrections }: Pick<Receiver, 'corrections'>): Float64Array {
  const totalsM = new Float64Array(corrections.pseudorangeRateMps.length);
  for (const term of CORRECTION_TERMS) {
    const valuesM = corrections.pseudorangeM[term];
    if (!valuesM) continue;
    for (let row = 0; row < totalsM.length; row++) totalsM[row] += valuesM[row];
  }
  return totalsM;
}

/** How many pseudoranges each epoch has that a filter can use. */
export function validPseudorangeCounts(observations: Observations): Uint32Array {
  const { firstOfEpoch, pseudorangeM, status } = observations;
  return firstOfEpoch.subarray(1).map((end, epoch) => {
    let count = 0;
    for (let row = firstOfEpoch[epoch]; row < end; row++) {
      if (status[row] === ObservationStatus.valid && !Number.isNaN(pseudorangeM[row])) count++;
    }
    return count;
  });
}
