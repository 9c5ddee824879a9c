/**
 * The filters process one scalar measurement at a time. This file lists a receiver's observations and
 * sensor readings in that form, and sorts the filters' innovations back into the receiver's rows.
 */
import { emptyColumn } from '@shared/columns';
import type { Earth } from '@shared/geodesy/earth';
import {
  ObservationStatus,
  readsAltimeterAt,
  satelliteIdsOf,
  totalCorrectionsM,
  type InitialEstimate,
  type Orbit,
  type Receiver,
  type TransmitStates,
} from '@shared/run/receiver';
import { Usage, type InnovationColumns, type Innovations } from '@shared/run/solution';

export const MeasurementKind = {
  pseudorange: 0,
  pseudorangeRate: 1,
  altitude: 2,
  turnRate: 3,
} as const;

/** A measurement's source is a satellite, by its index from 0 up, or one of these two sensors. */
export const ALTIMETER = -1;
export const GYRO = -2;

/**
 * There is one element for each scalar measurement. An epoch lists the pseudorange and then the
 * pseudorange rate of each signal, then the altitude, and then the turn rate.
 */
export interface Measurements {
  /**
   * Epoch k has the measurements from `firstOfEpoch[k]` up to, but not including, `firstOfEpoch[k +
   * 1]`.
   */
  firstOfEpoch: Uint32Array;
  kind: Uint8Array;
  source: Int16Array;
  /** This is the row of the receiver's observations, or for a sensor the receiver's epoch. */
  row: Uint32Array;
  /** It is in m, m/s or rad/s, and is NaN if the measurement was lost. */
  value: Float64Array;
  /** The sum of the corrections, which is added to the value. */
  correction: Float64Array;
  /** It is 0 if preprocessing set the observation aside, and otherwise 1. */
  isValid: Uint8Array;
}

/** All that a filter is given. It never includes the truth. */
export interface FilterInput extends Pick<
  Receiver,
  'timeS' | 'isSequential' | 'errorSigmas' | 'atmosphere' | 'initialEstimate' | 'dataSheet'
> {
  earth: Earth;
  measurements: Measurements;
  orbits: { kind: 'almanac'; bySatellite: Orbit[] } | TransmitStates;
}

export function filterInputOf(receiver: Receiver, earth: Earth): FilterInput {
  const { timeS, isSequential, errorSigmas, atmosphere, initialEstimate, dataSheet } = receiver;
  return {
    earth,
    timeS,
    isSequential,
    measurements: listMeasurements(receiver),
    errorSigmas,
    orbits: orbitsOf(receiver),
    atmosphere,
    initialEstimate,
    dataSheet,
  };
}

function orbitsOf(receiver: Receiver): FilterInput['orbits'] {
  const { orbits } = receiver;
  if (orbits.kind === 'transmitStates') return orbits;
  const bySatellite = satelliteIdsOf(receiver).map((id) => {
    const satellite = orbits.satellites.find((each) => each.id === id);
    if (!satellite) throw new Error(`the receiver's almanac has no orbit for ${id}`);
    return satellite.orbit;
  });
  return { kind: 'almanac', bySatellite };
}

function listMeasurements(receiver: Receiver): Measurements {
  const { timeS, observations, corrections, altitudeM, turnRateRadps } = receiver;
  const { firstOfEpoch, signal, pseudorangeM, pseudorangeRateMps, status, rateStatus } =
    observations;
  const ids = satelliteIdsOf(receiver);
  const satelliteOfSignal = receiver.signals.map(({ satellite }) => ids.indexOf(satellite));
  const correctionsM = totalCorrectionsM(receiver);
  const sensors = [altitudeM, turnRateRadps].filter(Boolean).length;
  const list = new MeasurementList(timeS.length, 2 * signal.length + sensors * timeS.length);

  for (let epoch = 0; epoch < timeS.length; epoch++) {
    for (let row = firstOfEpoch[epoch]; row < firstOfEpoch[epoch + 1]; row++) {
      const satellite = satelliteOfSignal[signal[row]];
      list.add(MeasurementKind.pseudorange, satellite, row, pseudorangeM[row]);
      list.qualifyLast(correctionsM[row], status[row]);

      // A lost signal loses its rate too, but a tracked one may simply have no Doppler.
      const isLost = Number.isNaN(pseudorangeM[row]);
      if (!isLost && Number.isNaN(pseudorangeRateMps[row])) continue;
      const rateMps = isLost ? NaN : pseudorangeRateMps[row];
      list.add(MeasurementKind.pseudorangeRate, satellite, row, rateMps);
      list.qualifyLast(corrections.pseudorangeRateMps[row], rateStatus[row]);
    }
    if (altitudeM && readsAltimeterAt(receiver, epoch)) {
      list.add(MeasurementKind.altitude, ALTIMETER, epoch, altitudeM[epoch]);
    }
    if (turnRateRadps) list.add(MeasurementKind.turnRate, GYRO, epoch, turnRateRadps[epoch]);
    list.endEpoch(epoch);
  }
  return sliceEpochs(list.columns, 0, timeS.length);
}

/** Fills the columns in order. They may be longer than is needed. */
class MeasurementList {
  readonly columns: Measurements;
  private count = 0;

  constructor(epochs: number, capacity: number) {
    this.columns = {
      firstOfEpoch: new Uint32Array(epochs + 1),
      kind: new Uint8Array(capacity),
      source: new Int16Array(capacity),
      row: new Uint32Array(capacity),
      value: new Float64Array(capacity),
      correction: new Float64Array(capacity),
      isValid: new Uint8Array(capacity).fill(1),
    };
  }

  add(kind: number, source: number, row: number, value: number): void {
    const { columns } = this;
    const index = this.count++;
    columns.kind[index] = kind;
    columns.source[index] = source;
    columns.row[index] = row;
    columns.value[index] = value;
  }

  qualifyLast(correction: number, status: number): void {
    this.columns.correction[this.count - 1] = correction;
    this.columns.isValid[this.count - 1] = Number(status === ObservationStatus.valid);
  }

  endEpoch(epoch: number): void {
    this.columns.firstOfEpoch[epoch + 1] = this.count;
  }
}

function sliceEpochs(measurements: Measurements, first: number, end: number): Measurements {
  const { firstOfEpoch, kind, source, row, value, correction, isValid } = measurements;
  const [from, to] = [firstOfEpoch[first], firstOfEpoch[end]];
  const starts = firstOfEpoch.subarray(first, end + 1);
  return {
    firstOfEpoch: from === 0 ? starts : starts.map((index) => index - from),
    kind: kind.subarray(from, to),
    source: source.subarray(from, to),
    row: row.subarray(from, to),
    value: value.subarray(from, to),
    correction: correction.subarray(from, to),
    isValid: isValid.subarray(from, to),
  };
}

/** Whether the measurement was neither lost nor set aside by preprocessing. */
export function isUsable({ value, isValid }: Measurements, index: number): boolean {
  return isValid[index] === 1 && !Number.isNaN(value[index]);
}

/** The epochs from `first` up to `end`, as an input of their own. It shares their columns. */
export function segmentOf(
  input: FilterInput,
  first: number,
  end: number,
  initialEstimate: InitialEstimate,
): FilterInput {
  return {
    ...input,
    timeS: input.timeS.subarray(first, end),
    measurements: sliceEpochs(input.measurements, first, end),
    initialEstimate,
  };
}

/** The same input, in which the measurements with these indices are lost. */
export function withoutMeasurements(input: FilterInput, indices: readonly number[]): FilterInput {
  const value = input.measurements.value.slice();
  for (const index of indices) value[index] = NaN;
  return { ...input, measurements: { ...input.measurements, value } };
}

/**
 * The first epoch of the last `cycles` measurement cycles up to the epoch `last`. In a cycle, a
 * sequential receiver visits each satellite and the altimeter once. For others a cycle is an epoch.
 */
export function startOfCycles({ measurements }: FilterInput, last: number, cycles: number): number {
  const visits = new Map<number, number>();
  for (let epoch = last; epoch >= 0; epoch--) {
    const source = measurements.source[measurements.firstOfEpoch[epoch]];
    const count = (visits.get(source) ?? 0) + 1;
    if (count > cycles) return epoch + 1;
    visits.set(source, count);
  }
  return 0;
}

/** The `Usage` of a measurement that a filter neither used nor rejected. */
export function usageOfSkipped(value: number): number {
  return Number.isNaN(value) ? Usage.lost : Usage.unused;
}

export function emptyInnovations(length: number): InnovationColumns {
  return {
    value: emptyColumn(length),
    variance: emptyColumn(length),
    usage: new Uint8Array(length),
  };
}

/** Sorts innovations that are in the order of `measurements` into the receiver's rows and epochs. */
export function innovationsByRow(
  receiver: Receiver,
  { kind, row }: Measurements,
  { value, variance, usage }: InnovationColumns,
): Innovations {
  const rows = receiver.observations.signal.length;
  const epochs = receiver.timeS.length;
  const pseudorange = emptyInnovations(rows);
  const pseudorangeRate = emptyInnovations(rows);
  const altitude = emptyInnovations(receiver.altitudeM ? epochs : 0);
  const turnRate = emptyInnovations(receiver.turnRateRadps ? epochs : 0);
  const byKind = [pseudorange, pseudorangeRate, altitude, turnRate];
  for (let index = 0; index < kind.length; index++) {
    const columns = byKind[kind[index]];
    columns.value[row[index]] = value[index];
    columns.variance[row[index]] = variance[index];
    columns.usage[row[index]] = usage[index];
  }
  return {
    pseudorange,
    pseudorangeRate,
    ...(receiver.altitudeM && { altitude }),
    ...(receiver.turnRateRadps && { turnRate }),
  };
}
