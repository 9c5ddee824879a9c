/**
 * Turns logged observations and navigation data into a `Receiver`, which any filter can solve. A
 * pseudorange, as formats/rinex/observations.ts has read it, goes through these steps:
 *
 *  1. epochSolutions.ts finds its satellite's position and clock at transmission (gnss/gps.ts), and
 *     tests it for being an outlier in a single-point solution (gnss/singlePoint.ts, gnss/raim.ts).
 *  2. aPriori.ts gives its epoch an a-priori position, even if the epoch has no solution.
 *  3. corrections.ts writes its row, with the corrections for the satellite's clock and the atmosphere.
 *  4. receiverClock.ts finds the jumps of the receiver's clock, which become one more correction.
 *  5. errorModel.ts gives it the σ of its noise, of its correlated error and of its multipath.
 */
import { WGS_84 } from '@shared/geodesy/earth';
import { rounded } from '@shared/numbers';
import { satelliteIdsOf, type Atmosphere, type Receiver } from '@shared/run/receiver';
import type { RealSky } from '@shared/scenario/sky';
import type { Sky } from '@shared/sky/sky';
import { utcMsAt } from '@shared/time/gpsTime';
import { isoTime } from '@shared/time/utc';
import { SPEED_OF_LIGHT_MPS, toRadians } from '@shared/units';
import type { BroadcastRecord, Navigation, ObservedEpoch } from '../gnss/observations';
import { satellitesOf, skyOf } from '../gnss/skyTable';
import { APrioriPositions, type CoarseEpoch } from './aPriori';
import { correctClockSteps, ObservationWriter, type ObservationTables } from './corrections';
import { delayed, missingLeapSeconds, solveEpochs } from './epochSolutions';
import {
  estimateMultipath,
  PSEUDORANGE_NOISE_M,
  RATE_NOISE_MPS,
  SATELLITE_ERROR_M,
} from './errorModel';
import { initialEstimatesOf } from './initialEstimates';
import { checkMask, noFixError, notesOn } from './notes';
import { clockHistoryOf, type ClockHistory } from './receiverClock';

/** Times are rounded to 0.1 ms, in which a jet moves 3 cm. */
const TIME_DECIMALS = 4;

/**
 * The delays are in the corrections, so this tells a filter only how their error grows towards the
 * horizon.
 */
const REMAINING_ATMOSPHERE: Atmosphere = {
  ionosphereBottomM: 250_000,
  ionosphereTopM: 450_000,
  verticalDelayM: 0,
  seaLevelRefractivity: 0,
  troposphereScaleHeightM: 7620,
};

export interface Logged {
  /** They are in order of time, and no two have the same time. */
  epochs: ObservedEpoch[];
  navigation: Navigation;
  maskDeg: number;
  /** It is false for the output of a signal simulator that adds no atmospheric delay. */
  hasAtmosphere: boolean;
}

export interface Preprocessed {
  receiver: Receiver;
  sky: Sky;
  /** The time of the first epoch, with the error of the receiver's clock taken out. */
  startGpsS: number;
  notes: string[];
}

export function preprocess(logged: Logged): Preprocessed {
  const leapS = missingLeapSeconds(logged.epochs, logged.navigation.records);
  if (leapS === 0) return preprocessInGpsTime(logged);
  const result = preprocessInGpsTime({ ...logged, epochs: delayed(logged.epochs, leapS) });
  const note = `The pseudoranges fit only if the file’s times are UTC and not GPS time, so ${leapS} s was added to them.`;
  return { ...result, notes: [note, ...result.notes] };
}

function preprocessInGpsTime(logged: Logged, usesDoppler = true): Preprocessed {
  const { navigation, maskDeg, hasAtmosphere } = logged;
  const { epochs, tables } = solveAndCorrect(logged);
  if (isDopplerUnusable(epochs)) {
    return preprocessInGpsTime({ ...logged, epochs: logged.epochs.map(withoutDoppler) }, false);
  }
  checkMask(tables.observations, maskDeg);

  const clock = clockHistoryOf(epochs);
  const { startGpsS, timeS } = trueTimesOf(epochs, clock);
  const aPrioriM = epochs.map(({ aPriori }) => aPriori.positionM);
  estimateMultipath(tables, timeS, aPrioriM);
  correctClockSteps(tables, clock.stepsM);

  const receiver: Receiver = {
    role: 'rover',
    timeS,
    isSequential: false,
    ...tables,
    atmosphere: REMAINING_ATMOSPHERE,
    ...initialEstimatesOf(epochs, timeS, clock),
    dataSheet: {
      pseudorangeNoiseM: PSEUDORANGE_NOISE_M,
      pseudorangeRateNoiseMps: RATE_NOISE_MPS,
      altimeterNoiseM: 0,
      clockBiasDensityM2ps: clock.biasDensityM2ps,
      clockDriftDensityM2ps3: clock.driftDensityM2ps3,
      satelliteErrorM: SATELLITE_ERROR_M,
    },
  };
  const lacksIonosphere = hasAtmosphere && !navigation.klobuchar;
  return {
    receiver,
    sky: broadcastSky(receiver, navigation.records, startGpsS, maskDeg),
    startGpsS,
    notes: notesOn(receiver, clock, { usesDoppler, lacksIonosphere }),
  };
}

/** Takes steps 1 to 3 in one pass over the epochs. */
function solveAndCorrect(logged: Logged): { epochs: CoarseEpoch[]; tables: ObservationTables } {
  const { records, klobuchar } = logged.navigation;
  const aPrioriPositions = startAtFirstFix(logged.epochs, records);
  const writer = new ObservationWriter(logged.epochs, {
    maskRad: toRadians(logged.maskDeg),
    klobuchar,
    hasAtmosphere: logged.hasAtmosphere,
  });
  const epochs = Array.from(solveEpochs(logged.epochs, records), (solution) => {
    const epoch = aPrioriPositions.next(solution);
    writer.writeEpoch(solution, epoch.aPriori.positionM);
    return epoch;
  });
  return { epochs, tables: writer.tables };
}

function startAtFirstFix(epochs: ObservedEpoch[], records: BroadcastRecord[]): APrioriPositions {
  for (const { position, gpsS } of solveEpochs(epochs, records)) {
    if (position) return new APrioriPositions(position, gpsS);
  }
  throw noFixError([...solveEpochs(epochs, records)], records);
}

/**
 * Doppler that is inconsistent at more epochs than it gives a velocity has the wrong sign or unit.
 */
function isDopplerUnusable(epochs: CoarseEpoch[]): boolean {
  const inconsistent = epochs.filter(({ isDopplerInconsistent }) => isDopplerInconsistent);
  return inconsistent.length > epochs.filter(({ velocity }) => velocity).length;
}

function withoutDoppler({ gpsS, satellites }: ObservedEpoch): ObservedEpoch {
  return { gpsS, satellites: satellites.map((each) => ({ ...each, dopplerHz: NaN })) };
}

/**
 * Takes the error of the receiver's clock out of the epochs' times. They increase, whatever that
 * clock does.
 */
function trueTimesOf(
  epochs: CoarseEpoch[],
  { biasM }: ClockHistory,
): { startGpsS: number; timeS: Float64Array } {
  const trueGpsS = epochs.map(({ gpsS }, i) => gpsS - biasM[i] / SPEED_OF_LIGHT_MPS);
  const startGpsS = rounded(trueGpsS[0], TIME_DECIMALS);
  const timeS = new Float64Array(epochs.length);
  for (let i = 1; i < timeS.length; i++) {
    const elapsedS = Math.max(trueGpsS[i] - startGpsS, timeS[i - 1] + 10 ** -TIME_DECIMALS);
    timeS[i] = rounded(elapsedS, TIME_DECIMALS);
  }
  return { startGpsS, timeS };
}

/**
 * Tabulates the orbits of the tracked satellites for the replay. One with no healthy ephemeris is
 * left out.
 */
function broadcastSky(
  receiver: Receiver,
  records: BroadcastRecord[],
  startGpsS: number,
  maskDeg: number,
): Sky {
  const ids = satelliteIdsOf(receiver);
  const healthy = records.filter(({ id, ephemeris }) => ephemeris.isHealthy && ids.includes(id));
  const satellites = [...Map.groupBy(healthy, ({ id }) => id)].map(([id, own]) => ({
    id,
    ephemerides: own.map(({ ephemeris }) => ephemeris),
  }));
  const sky: RealSky = { kind: 'broadcast', file: '', unhealthy: [], satellites };
  const subject = {
    sky,
    startUtc: isoTime(utcMsAt(startGpsS)),
    satellitesOut: [],
    almanacErrors: [],
    earth: WGS_84,
  };
  return skyOf(satellitesOf(subject, receiver.timeS[receiver.timeS.length - 1]), maskDeg);
}
