/** The receiver, and what it knows at the start (Kruczynski 5.3, 5.4 and Table 5.1). */
import { choice, group, quantity } from '../fields';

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
