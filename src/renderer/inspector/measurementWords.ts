import { toDegrees } from '@shared/units';

/** By the numbers of MeasurementKind and of Usage. */
export const KINDS = [
  { name: 'range', unit: 'm', decimals: 1, factor: 1 },
  { name: 'range rate', unit: 'm/s', decimals: 2, factor: 1 },
  { name: 'ellipsoidal height', unit: 'm', decimals: 1, factor: 1 },
  { name: 'turn rate', unit: '°/s', decimals: 3, factor: toDegrees(1) },
];
export const FATES = ['not reached', 'used', 'lost', 'unused', 'rejected'];
export const SENSORS = new Map([
  ['altimeter', 'Altimeter'],
  ['gyro', 'Gyro'],
]);
