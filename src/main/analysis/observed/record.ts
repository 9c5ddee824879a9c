/** From a receiver's observations to a recording that any filter can solve. */
import { geodeticOf, WGS_84 } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { vector } from '@shared/geodesy/vector';
import { quantile, rounded } from '@shared/numbers';
import type { Navigation, ObservedEpoch } from '@shared/observations';
import type { InitialEstimate, Recording } from '@shared/run/recording';
import type { Sky } from '@shared/sky/sky';
import { SPEED_OF_LIGHT_MPS, toRadians } from '@shared/units';
import { broadcastSky } from './broadcastSky';
import { RANGE_NOISE_M, RATE_NOISE_MPS, SATELLITE_ERROR_M } from './noise';
import { noFixError, notesOn } from './notes';
import { clockHistoryOf, type ClockHistory } from './receiverClock';
import { reduce } from './reduce';
import { judgeReflections } from './surroundings';
import { placed, survey, type PlacedEpoch } from './survey';

/** Doppler that fits no velocity better than this has the wrong sign or unit. */
const WILD_DOPPLER_MPS = 20;
const ROUGH_SIGMA_M = 100;
const UNKNOWN_SPEED_MPS = 100;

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
  const { navigation, hasAtmosphere } = logged;
  const surveyed = survey(logged.epochs, navigation.records);
  const epochs = placed(surveyed);
  if (!epochs) throw noFixError(surveyed, navigation.records);
  const dopplerRmsMps = quantile(
    Float64Array.from(epochs.flatMap(({ motion }) => motion?.rms ?? [])),
    0.5,
  );
  const usesDoppler = !(dopplerRmsMps > WILD_DOPPLER_MPS);
  if (!usesDoppler) for (const epoch of epochs) epoch.motion = undefined;

  const clock = clockHistoryOf(epochs);
  const trueGpsS = epochs.map(({ gpsS }, i) => gpsS - clock.biasM[i] / SPEED_OF_LIGHT_MPS);
  const startGpsS = rounded(trueGpsS[0], 4);
  const timeS = Float64Array.from(trueGpsS, (gpsS) => rounded(gpsS - startGpsS, 4));
  timeS[0] = 0;
  for (let i = 1; i < timeS.length; i++) timeS[i] = Math.max(timeS[i], timeS[i - 1] + 1e-4);

  const ids = [
    ...new Set(epochs.flatMap(({ heard }) => heard.map(({ observed }) => observed.id))),
  ].sort();
  const maskRad = toRadians(logged.maskDeg);
  const { klobuchar } = navigation;
  const measurements = reduce(epochs, {
    ids,
    maskRad,
    klobuchar,
    hasAtmosphere,
    usesDoppler,
    clockStepsM: clock.stepsM,
  });
  judgeReflections(
    measurements,
    timeS,
    epochs.map(({ near }) => near.positionM),
  );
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
    initialEstimate: initialEstimateOf(epochs, clock),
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
    usesDoppler,
    lacksIonosphere: hasAtmosphere && !klobuchar,
  };
  return { recording, sky, startGpsS, notes: notesOn(recording, facts) };
}

/** The first rough fix, held loosely enough that its measurements may be used again. */
function initialEstimateOf(epochs: PlacedEpoch[], clock: ClockHistory): InitialEstimate {
  const [{ gpsS, near, motion }] = epochs;
  const waitS = (epochs.find(({ fix }) => fix)?.gpsS ?? gpsS) - gpsS;
  const sigmaM = Math.min(ROUGH_SIGMA_M + UNKNOWN_SPEED_MPS * waitS, 30_000);
  const position = geodeticOf(WGS_84, near.positionM);
  const frame = new LevelFrame(WGS_84).place(position.latRad, position.lonRad, position.heightM);
  const speedSigmaMps = motion ? 5 : UNKNOWN_SPEED_MPS;
  return {
    position,
    horizontalSigmaM: sigmaM,
    verticalSigmaM: sigmaM,
    velocityNedMps: frame.fromEcef(vector(), motion?.vector ?? vector()),
    velocitySigmaMps: speedSigmaMps,
    accelerationSigmaMps2: 1,
    clockBiasM: clock.biasM[0],
    clockBiasSigmaM: sigmaM,
    clockDriftMps: clock.firstDriftMps,
    clockDriftSigmaMps: speedSigmaMps,
    altimeterBiasSigmaM: 0,
  };
}
