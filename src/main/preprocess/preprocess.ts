/** From a receiver's observations to a recording that any filter can solve. */
import { WGS_84 } from '@shared/geodesy/earth';
import { rounded } from '@shared/numbers';
import type { BroadcastRecord, Navigation, ObservedEpoch } from '../gnss/observations';
import type { Recording } from '@shared/run/receiver';
import type { Sky } from '@shared/sky/sky';
import { SPEED_OF_LIGHT_MPS, toRadians } from '@shared/units';
import type { RoughFix } from '../gnss/roughFix';
import { broadcastSky } from './broadcastSky';
import { RANGE_NOISE_M, RATE_NOISE_MPS, SATELLITE_ERROR_M } from './noise';
import { checkMask, noFixError, notesOn } from './notes';
import { Placer, type Placing } from './placer';
import { clockHistoryOf, type ClockHistory } from './receiverClock';
import { Reducer, removeClockSteps } from './reduce';
import { startsOf } from './starts';
import { judgeReflections } from './surroundings';
import { survey } from './survey';
import { delayed, missingLeapSeconds } from './utcTags';

/** A jet moves 3 cm in the last of them. */
const TIME_DECIMALS = 4;

export interface Logged {
  /** In order of time, no two at one time. */
  epochs: ObservedEpoch[];
  navigation: Navigation;
  maskDeg: number;
  /** False for a simulation without one. */
  hasAtmosphere: boolean;
}

export interface Recorded {
  recording: Recording;
  sky: Sky;
  startGpsS: number;
  notes: string[];
}

export function record(logged: Logged): Recorded {
  const leapS = missingLeapSeconds(logged.epochs, logged.navigation.records);
  if (leapS === 0) return recordInGpsTime(logged);
  const recorded = recordInGpsTime({ ...logged, epochs: delayed(logged.epochs, leapS) });
  const note = `The ranges fit only if the file’s times are UTC and not GPS time, so ${leapS} s was added to them.`;
  return { ...recorded, notes: [note, ...recorded.notes] };
}

function recordInGpsTime(logged: Logged, usesDoppler = true): Recorded {
  const { navigation, hasAtmosphere } = logged;
  const { klobuchar } = navigation;
  const ids = satellitesIn(logged.epochs);
  const maskRad = toRadians(logged.maskDeg);
  const reducer = new Reducer(logged.epochs, { ids, maskRad, klobuchar, hasAtmosphere });
  const epochs = placeEach(logged, reducer);
  if (hasWildDoppler(epochs)) {
    return recordInGpsTime({ ...logged, epochs: logged.epochs.map(withoutDoppler) }, false);
  }

  const { measurements } = reducer;
  checkMask(measurements, logged.maskDeg);
  const clock = clockHistoryOf(epochs);
  const { startGpsS, timeS } = trueTimesOf(epochs, clock);
  judgeReflections(
    measurements,
    timeS,
    epochs.map(({ near }) => near.positionM),
  );
  removeClockSteps(measurements, clock.stepsM);
  const recording: Recording = {
    timeS,
    measurements,
    earth: WGS_84,
    satellites: ids.map((id) => ({ id, clockFits: [] })),
    // The mean delays are in the corrections. This gives only the shape of what is left.
    atmosphere: {
      ionosphereBottomM: 250_000,
      ionosphereTopM: 450_000,
      verticalDelayM: 0,
      seaLevelRefractivity: 0,
      troposphereScaleHeightM: 7620,
    },
    ...startsOf(epochs, timeS, clock),
    dataSheet: {
      rangeNoiseM: RANGE_NOISE_M,
      rangeRateNoiseMps: RATE_NOISE_MPS,
      altimeterNoiseM: 0,
      clockBiasDensityM2ps: clock.biasDensityM2ps,
      clockDriftDensityM2ps3: clock.driftDensityM2ps3,
      satelliteErrorM: SATELLITE_ERROR_M,
    },
  };
  const sky = broadcastSky(ids, navigation.records, startGpsS, timeS[timeS.length - 1], maskRad);
  const facts = {
    clockSteps: clock.steps,
    clockResets: clock.resets,
    usesDoppler,
    lacksIonosphere: hasAtmosphere && !klobuchar,
  };
  return { recording, sky, startGpsS, notes: notesOn(recording, facts) };
}

function satellitesIn(epochs: ObservedEpoch[]): string[] {
  const ids = new Set<string>();
  for (const { satellites } of epochs) for (const { id } of satellites) ids.add(id);
  return [...ids].sort();
}

/** Gives each epoch to `reducer` too. */
function placeEach({ epochs, navigation: { records } }: Logged, reducer: Reducer): Placing[] {
  const placer = new Placer(...firstFixOf(epochs, records));
  return Array.from(survey(epochs, records), (epoch) => {
    const placing = placer.place(epoch);
    reducer.addEpoch(epoch, placing.near.positionM);
    return placing;
  });
}

function firstFixOf(
  epochs: ObservedEpoch[],
  records: BroadcastRecord[],
): [fix: RoughFix, gpsS: number] {
  for (const { fix, gpsS } of survey(epochs, records)) if (fix) return [fix, gpsS];
  throw noFixError([...survey(epochs, records)], records);
}

/** Doppler that mostly fits no velocity has the wrong sign or unit. */
function hasWildDoppler(epochs: Placing[]): boolean {
  const checked = epochs.filter(({ motion }) => motion && motion.rms > 0);
  return epochs.filter(({ isDopplerWild }) => isDopplerWild).length > checked.length;
}

function withoutDoppler({ gpsS, satellites }: ObservedEpoch): ObservedEpoch {
  return { gpsS, satellites: satellites.map((each) => ({ ...each, dopplerHz: NaN })) };
}

/** With the receiver's clock error taken out. They rise, whatever that clock does. */
function trueTimesOf(
  epochs: Placing[],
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
