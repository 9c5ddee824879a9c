/** Smooths fixes with cubic smoothing splines. The noise is estimated from the fixes themselves. */
import {
  distancesAlongM,
  emptyPoints,
  readPoint,
  writePoint,
  type Points,
} from '@shared/geodesy/sphere';
import { addScaled, norm, subtract, vector } from '@shared/geodesy/vector';
import { clamp, quantile } from '@shared/numbers';
import { smoothingSpline, type Spline } from './spline';

interface Agility {
  /** This is the spectral density q of the white acceleration that the spline assumes. */
  densityM2ps3: number;
  /** A greater acceleration is taken for noise, unless the flight is full of such accelerations. */
  maxAccelerationMps2: number;
  /** The density is then never raised to suit the fixes. */
  isFixed?: boolean;
}

const ALONG_TRACK: Agility = { densityM2ps3: 0.3, maxAccelerationMps2: 3 };
const LEVEL: Agility = { densityM2ps3: 2, maxAccelerationMps2: 6 };
const VERTICAL: Agility = { densityM2ps3: 0.3, maxAccelerationMps2: 3 };

const MIN_NOISE_M = 0.2;
/**
 * Between fixes that are far apart, manoeuvres look like noise, so its estimate is limited to this.
 */
const MAX_NOISE_M = 3;
/**
 * This is the σ of times that are rounded to a second. Worse ones show by the acceleration that
 * they imply.
 */
const MAX_JITTER_S = 0.3;
/** At a lower speed, a wrong time is lost in the noise of the position. */
const MIN_JITTER_SPEED_MPS = 20;
/** Each refit doubles a σ, so the σ of clean fixes never grows beyond a dozen metres. */
const MAX_REFITS = 6;
const SUSTAINED_STEPS = 6;
const MAX_DENSITY_RAISES = 6;
/** This is the median of |x| for a standard normal x, which turns a median into a σ. */
const MEDIAN_ABSOLUTE_NORMAL = 0.6745;
/** The coarsest altitude encoders have steps of 100 ft. */
const COARSEST_HEIGHT_STEP_M = 30.5;

export interface SmoothFixes {
  pointsM: Points;
  velocitiesMps: Points;
  heightM: Float64Array;
}

/**
 * An error of one second in a time puts an airliner 250 m along its track, but not off it. So the
 * distance flown is smoothed first, and much more than the shape of the track.
 */
export function denoise(timeS: Float64Array, pointsM: Points, heightM: Float64Array): SmoothFixes {
  const flownM = distancesAlongM(pointsM);
  const speedMps = roughRates(timeS, flownM);
  const timeErrorsS = roughness(timeS, flownM)
    .map((errorM, i) => errorM / speedMps[i])
    .filter((_, i) => speedMps[i] > MIN_JITTER_SPEED_MPS);
  const jitterS = Math.min(sigmaOf(timeErrorsS), MAX_JITTER_S);
  const jitterM = speedMps.map((each) => each * jitterS + MIN_NOISE_M);
  const [flown] = fit(timeS, [flownM], jitterM, {
    ...ALONG_TRACK,
    isFixed: jitterS === MAX_JITTER_S,
  });

  const slidM = slideAlong(pointsM, flownM, flown.value);
  const noiseM = Math.max(...slidM.map((axis) => sigmaOf(roughness(timeS, axis))));
  const sigmaM = timeS.map(() => clamp(noiseM, MIN_NOISE_M, MAX_NOISE_M));
  const [x, y, z] = fit(timeS, slidM, sigmaM, LEVEL);
  return {
    pointsM: [x.value, y.value, z.value],
    velocitiesMps: [x.rate, y.rate, z.rate],
    heightM: smoothHeights(timeS, heightM, jitterS),
  };
}

/** No height leaves the range of those around it, so a level-off is not overshot. */
function smoothHeights(timeS: Float64Array, heightM: Float64Array, jitterS: number): Float64Array {
  const stepsM = heightM
    .map((each, i) => Math.abs(each - heightM[i - 1]))
    .filter((step) => step > 0);
  const roundingM = Math.min(quantile(stepsM, 0.05) || 0, COARSEST_HEIGHT_STEP_M) / Math.sqrt(12);
  const noiseM = clamp(sigmaOf(roughness(timeS, heightM)), MIN_NOISE_M, MAX_NOISE_M);
  const sigmaM = roughRates(timeS, heightM).map((climbMps) =>
    Math.hypot(Math.max(noiseM, roundingM), climbMps * jitterS),
  );
  return fit(timeS, [heightM], sigmaM, VERTICAL)[0].value.map((smoothM, i) => {
    const nearbyM = heightM.subarray(Math.max(0, i - 5), i + 6);
    return clamp(smoothM, Math.min(...nearbyM), Math.max(...nearbyM));
  });
}

/**
 * Noise comes in bursts, so the fit is repeated with a greater σ where the acceleration is too
 * high.
 */
function fit(
  timeS: Float64Array,
  axes: Float64Array[],
  firstSigmaM: Float64Array,
  agility: Agility,
): Spline[] {
  const { maxAccelerationMps2 } = agility;
  const densityM2ps3 = agility.isFixed
    ? agility.densityM2ps3
    : densityFor(timeS, axes, firstSigmaM, agility.densityM2ps3);
  let sigmaM = firstSigmaM;
  let limitMps2: number | undefined;
  for (let refit = 0; ; refit++) {
    const splines = axes.map((axis) => smoothingSpline(timeS, axis, sigmaM, densityM2ps3));
    const sizesMps2 = timeS.map((_, i) =>
      Math.sqrt(splines.reduce((sum, { acceleration }) => sum + acceleration[i] ** 2, 0)),
    );
    limitMps2 ??= Math.max(maxAccelerationMps2, 2 * quantile(sizesMps2, 0.9));
    const hardMps2 = limitMps2;
    const isHard = (i: number): boolean => sizesMps2[i] > hardMps2 && !isSustained(splines, i);
    if (refit === MAX_REFITS || !sizesMps2.some((_, i) => isHard(i))) return splines;
    sigmaM = sigmaM.map((each, i) =>
      isHard(i - 1) || isHard(i) || isHard(i + 1) ? 2 * each : each,
    );
  }
}

/**
 * The acceleration of noise alternates in direction, but that of a manoeuvre holds over several
 * fixes.
 */
function isSustained(splines: Spline[], fix: number): boolean {
  const pullsAlike = (i: number): boolean =>
    splines.reduce((sum, { acceleration }) => sum + acceleration[i] * acceleration[i + 1], 0) > 0;
  let [first, last] = [fix, fix];
  while (last - first < SUSTAINED_STEPS && pullsAlike(first - 1)) first--;
  while (last - first < SUSTAINED_STEPS && pullsAlike(last)) last++;
  return last - first === SUSTAINED_STEPS;
}

/**
 * Raises the density until the residuals are no larger than the noise (Morozov's discrepancy
 * principle).
 */
function densityFor(
  timeS: Float64Array,
  axes: Float64Array[],
  sigmaM: Float64Array,
  minM2ps3: number,
): number {
  const misfitOf = (axis: Float64Array, densityM2ps3: number): number => {
    const { value } = smoothingSpline(timeS, axis, sigmaM, densityM2ps3);
    return sigmaOf(axis.map((each, i) => Math.abs(each - value[i]) / sigmaM[i]));
  };
  let densityM2ps3 = minM2ps3;
  for (
    let i = 0;
    i < MAX_DENSITY_RAISES && axes.some((axis) => misfitOf(axis, densityM2ps3) > 1);
    i++
  ) {
    densityM2ps3 *= 4;
  }
  return densityM2ps3;
}

/** Moves each point along the track's tangent, from its distance in `fromM` to that in `toM`. */
function slideAlong(pointsM: Points, fromM: Float64Array, toM: Float64Array): Points {
  const last = fromM.length - 1;
  const slidM = emptyPoints(fromM.length);
  const [point, chord] = [vector(), vector()];
  for (let i = 0; i <= last; i++) {
    readPoint(point, pointsM, i);
    const tangent = vector();
    for (const other of [Math.max(0, i - 1), Math.min(last, i + 1)]) {
      // A shorter chord is nearer to the tangent and weighs more, down to a length where noise
      // would turn it.
      const lengthM = Math.max(Math.abs(fromM[other] - fromM[i]), Math.abs(toM[i] - fromM[i]), 1);
      subtract(chord, readPoint(chord, pointsM, other), point);
      addScaled(tangent, tangent, chord, (other - i) / lengthM ** 2);
    }
    const factor = norm(tangent) > 0 ? (toM[i] - fromM[i]) / norm(tangent) : 0;
    writePoint(slidM, i, addScaled(point, point, tangent, factor));
  }
  return slidM;
}

function roughRates(timeS: Float64Array, y: Float64Array): Float64Array {
  return y.map((_, i) => {
    const [from, to] = [Math.max(0, i - 2), Math.min(y.length - 1, i + 2)];
    return (y[to] - y[from]) / (timeS[to] - timeS[from]);
  });
}

/**
 * Gives third divided differences, which are 0 under constant acceleration, scaled to have the σ of
 * y's noise.
 */
function roughness(timeS: Float64Array, y: Float64Array): Float64Array {
  return y.slice(3).map((_, first) => {
    let sum = 0;
    let gain = 0;
    for (let i = first; i < first + 4; i++) {
      let weight = 1;
      for (let j = first; j < first + 4; j++) if (j !== i) weight /= timeS[i] - timeS[j];
      sum += weight * (y[i] - y[first]);
      gain += weight ** 2;
    }
    return Math.abs(sum) / Math.sqrt(gain);
  });
}

function sigmaOf(sizes: Float64Array): number {
  return sizes.length > 0 ? quantile(sizes, 0.5) / MEDIAN_ABSOLUTE_NORMAL : 0;
}
