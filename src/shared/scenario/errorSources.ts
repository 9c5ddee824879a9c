/**
 * A scenario's sources of error: the clocks, the atmosphere and the sensors (Kruczynski 3.4 to 3.6), the
 * receiver and what it knows at the start (5.3, 5.4 and Table 5.1), and faults of which it is not told.
 */
import type * as z from 'zod';
import { group, quantity, list, requiredQuantity, choice } from '../fields';
import { LIMITS } from '../limits';
import { satelliteIdSchema } from './sky';

const CORRELATION_TIMES_S = [0.1, 1e9] as const;

export interface ClockSettings {
  biasNs: number;
  driftNsps: number;
  driftRateNsps2: number;
  frequencyNoiseNsps: number;
  correlationTimeS: number;
  phaseWalkNs: number;
}

function clockSchema(
  defaults: Omit<ClockSettings, 'driftRateNsps2'>,
): z.ZodType<ClockSettings, Partial<ClockSettings>> {
  const { biasNs, driftNsps, frequencyNoiseNsps, correlationTimeS, phaseWalkNs } = defaults;
  return group({
    biasNs: quantity(biasNs, 'ns', [-1e9, 1e9], 'Bias at time 0'),
    driftNsps: quantity(driftNsps, 'ns/s', [-1e6, 1e6], 'Drift at time 0'),
    driftRateNsps2: quantity(0, 'ns/s²', [-1000, 1000], 'Ageing'),
    frequencyNoiseNsps: quantity(frequencyNoiseNsps, 'ns/s', [0, 1e6], 'σ of frequency noise'),
    correlationTimeS: quantity(correlationTimeS, 's', CORRELATION_TIMES_S, 'Its correlation time'),
    phaseWalkNs: quantity(phaseWalkNs, 'ns', [0, 1e6], 'σ of the phase walk, per slot'),
  });
}

export const satelliteClocksSchema = clockSchema({
  biasNs: 0,
  driftNsps: 0,
  frequencyNoiseNsps: 0.015,
  correlationTimeS: 3600,
  phaseWalkNs: 0.01,
});

export const broadcastSchema = group({
  rangeErrorM: quantity(
    0,
    'm',
    [0, 1000],
    'σ that the broadcast orbit and clock add to a pseudorange',
  ),
  accuracyM: quantity(3.5, 'm', [0.1, 1000], 'σ that the satellites claim for all their errors'),
});

export const receiverClockSchema = clockSchema({
  biasNs: 100,
  driftNsps: 2,
  frequencyNoiseNsps: 1,
  correlationTimeS: 1800,
  phaseWalkNs: 0.1,
});

export const ionosphereSchema = group({
  bottomM: quantity(50_000, 'm', [30_000, 2e6], 'Height of the bottom of the slab'),
  topM: quantity(500_000, 'm', [30_000, 2e6], 'Height of its top'),
  meanDelayNs: quantity(40, 'ns', [0, 1000], 'Mean vertical delay, which the receiver removes'),
  delaySigmaNs: quantity(5, 'ns', [0, 1000], 'σ of the vertical delay'),
  correlationTimeS: quantity(1000, 's', CORRELATION_TIMES_S, 'Its correlation time'),
  minDelayNs: quantity(0, 'ns', [0, 1000], 'Its lower limit'),
  maxDelayNs: quantity(100, 'ns', [0, 1000], 'Its upper limit'),
  scintillationNs: quantity(1, 'ns', [0, 1000], 'σ of scintillation at the zenith'),
  scintillationElevationRad: quantity(0.315, 'rad', [0.01, 1], 'Caps its growth at the horizon'),
})
  .refine(({ bottomM, topM }) => bottomM < topM, { path: ['bottomM'], error: 'must be below topM' })
  .refine((each) => each.minDelayNs <= each.meanDelayNs && each.meanDelayNs <= each.maxDelayNs, {
    path: ['meanDelayNs'],
    error: 'must lie between minDelayNs and maxDelayNs',
  });

export const troposphereSchema = group({
  meanRefractivity: quantity(325, '', [0, 1000], 'Mean at sea level, which the receiver removes'),
  refractivitySigma: quantity(30, '', [0, 1000], 'σ of the refractivity'),
  correlationTimeS: quantity(1000, 's', CORRELATION_TIMES_S, 'Its correlation time'),
  minRefractivity: quantity(262, '', [0, 1000], 'Its lower limit'),
  maxRefractivity: quantity(338, '', [0, 1000], 'Its upper limit'),
  scaleHeightM: quantity(7620, 'm', [1000, 100_000], 'Scale height'),
  scintillationNs: quantity(0.9, 'ns', [0, 1000], 'σ of scintillation at the zenith'),
}).refine(
  ({ minRefractivity, meanRefractivity, maxRefractivity }) =>
    minRefractivity <= meanRefractivity && meanRefractivity <= maxRefractivity,
  { path: ['meanRefractivity'], error: 'must lie between minRefractivity and maxRefractivity' },
);

export const altimeterSchema = group({
  seaLevelBiasM: quantity(10, 'm', [-1000, 1000], 'Bias at sea level; it grows with height'),
  scaleHeightM: quantity(7620, 'm', [3000, 1e9], 'Scale height of that growth'),
  weatherSigmaM: quantity(2.7, 'm', [0, 1000], 'σ of the weather error at sea level'),
  weatherSigmaPerHeight: quantity(0.0035, 'm/m', [0, 1], 'Its growth with height'),
  correlationDistanceM: quantity(100_000, 'm', [1, 1e9], 'Its correlation distance'),
  noiseM: quantity(20, 'm', [0, 1000], 'σ of white noise'),
  heightNoiseM: quantity(0, 'm', [0, 1000], 'σ of further white noise that grows with height'),
  heightNoiseScaleM: quantity(7620, 'm', [3000, 1e9], 'Scale height of that growth'),
});

export type AltimeterSettings = z.output<typeof altimeterSchema>;

export const gyroSchema = group({
  noiseDegps: quantity(0.05, '°/s', [0, 10], 'σ of white noise'),
  biasDegps: quantity(0.03, '°/s', [-10, 10], 'Bias at time 0'),
  biasSigmaDegps: quantity(0.05, '°/s', [0, 10], 'σ of that bias, as its maker states it'),
  wanderDegps: quantity(0.01, '°/s', [0, 10], 'σ of the wander of the bias'),
  correlationTimeS: quantity(1000, 's', CORRELATION_TIMES_S, 'Its correlation time'),
});

export type GyroSettings = z.output<typeof gyroSchema>;

const LONGEST_S = 1e7;
const COUNTS = [0, LIMITS.faults] as const;

const startS = requiredQuantity('s', [0, LONGEST_S], 'When it starts');
const durationS = quantity(LONGEST_S, 's', [0, LONGEST_S], 'How long it lasts');

export const faultsSchema = group({
  clockRamps: list(
    group({
      id: satelliteIdSchema,
      startS,
      durationS,
      rateNsps: requiredQuantity('ns/s', [-1e6, 1e6], 'How fast the satellite’s clock runs away'),
    }),
    COUNTS,
    'clock ramps',
  ).default([]),
  outages: list(group({ startS, durationS }), COUNTS, 'outages').default([]),
  altimeterFailures: list(group({ startS, durationS }), COUNTS, 'failures').default([]),
});

export type FaultSettings = z.output<typeof faultsSchema>;

export const receiverSchema = group({
  channels: choice(['one', 'all'], 'One satellite a slot, or all that are in view'),
  slotS: quantity(1.25, 's', [0.05, 5], 'Length of a slot, and step of the simulation'),
  maskDeg: quantity(10, '°', [0, 90], 'Lowest elevation that is in view'),
  rangeNoiseM: quantity(1, 'm', [0, 10_000], 'σ of white noise on a pseudorange'),
  rangeRateNoiseMps: quantity(0.02, 'm/s', [0, 100], 'σ of white noise on a pseudorange rate'),
  satelliteLossRate: quantity(0.05, '', [0, 1], 'Share of satellite slots that are lost'),
  altimeterLossRate: quantity(0.02, '', [0, 1], 'Share of altimeter slots that are lost'),
});

const ERRORS_M = [-50_000, 50_000] as const;
const SIGMAS_M = [0, 100_000] as const;

export const initialEstimateSchema = group({
  northErrorM: quantity(49.96, 'm', ERRORS_M, 'Estimate minus truth: north'),
  eastErrorM: quantity(-42.43, 'm', ERRORS_M, 'Estimate minus truth: east'),
  downErrorM: quantity(10, 'm', ERRORS_M, 'Estimate minus truth: down'),
  horizontalSigmaM: quantity(60, 'm', SIGMAS_M, 'σ of north and of east'),
  verticalSigmaM: quantity(20, 'm', SIGMAS_M, 'σ of down'),
  velocitySigmaMps: quantity(0, 'm/s', [0, 1000], 'σ of the velocity, which starts exact'),
  accelerationSigmaMps2: quantity(2.5, 'm/s²', [0, 100], 'σ of the acceleration, estimated as 0'),
  clockBiasErrorM: quantity(29.98, 'm', ERRORS_M, 'Estimate minus truth: clock bias'),
  clockBiasSigmaM: quantity(60, 'm', SIGMAS_M, 'σ of the clock bias'),
  clockDriftErrorMps: quantity(-0.3, 'm/s', [-1000, 1000], 'Estimate minus truth: clock drift'),
  clockDriftSigmaMps: quantity(6, 'm/s', [0, 10_000], 'σ of the clock drift'),
  altimeterBiasSigmaM: quantity(20, 'm', SIGMAS_M, 'σ of the altimeter bias, estimated as 0'),
});
