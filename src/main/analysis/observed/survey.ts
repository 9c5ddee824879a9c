/** A first look at real observations: each satellite's place, and a rough fix wherever there is one. */
import { inertialVelocity, WGS_84 } from '@shared/geodesy/earth';
import { dot, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import { quantile } from '@shared/numbers';
import {
  L1_WAVELENGTH_M,
  type BroadcastRecord,
  type Observed,
  type ObservedEpoch,
} from '@shared/observations';
import { Standing } from '@shared/run/recording';
import { referenceGpsS } from '@shared/scenario/skyFacts';
import { recordAt, transmitterOf, type Transmitter } from '../../gnss/broadcastSatellite';
import { fitLinesOfSight, type LineFit, type LineOfSight } from '../../gnss/lineFit';
import { directionTo, geometricRangeM, roughFix } from '../../gnss/roughFix';
import type { Pseudorange, RoughFix } from '../../gnss/roughFix';

/** With no fix of its own, an epoch's ranges are held against the nearest fix, to this and a jet's speed. */
const STRAY_RANGE_M = 10_000;
const FASTEST_MPS = 600;

export interface Heard {
  observed: Observed;
  standing: number;
  /** Missing if it has no healthy, current ephemeris. */
  source?: Transmitter & Pseudorange & { accuracyM: number };
}

export interface SurveyedEpoch {
  gpsS: number;
  heard: Heard[];
  fix?: RoughFix;
  /** ECEF velocity and clock drift, from Doppler. */
  motion?: LineFit;
}

export interface PlacedEpoch extends SurveyedEpoch {
  /** Its own fix, or else the last before it, or the first. */
  near: RoughFix;
}

export function survey(epochs: ObservedEpoch[], records: BroadcastRecord[]): SurveyedEpoch[] {
  const inOrder = records.toSorted(
    (a, b) => referenceGpsS(a.ephemeris) - referenceGpsS(b.ephemeris),
  );
  const recordsOf = Map.groupBy(inOrder, ({ id }) => id);
  let nearM: Vector3 | undefined;
  return epochs.map(({ gpsS, satellites }) => {
    const heard = satellites.map((each) =>
      hear(each, recordAt(recordsOf.get(each.id) ?? [], gpsS), gpsS),
    );
    const fix = roughFix(
      heard.flatMap(({ source }) => source ?? []),
      nearM,
    );
    if (!fix) return { gpsS, heard };
    nearM = fix.positionM;
    for (const each of heard)
      if (each.source && fix.blunders.includes(each.source)) each.standing = Standing.blunder;
    return { gpsS, heard, fix, motion: motionOf(heard, fix.positionM) };
  });
}

function hear(observed: Observed, record: BroadcastRecord | undefined, gpsS: number): Heard {
  if (!record) return { observed, standing: Standing.noEphemeris };
  if (!record.ephemeris.isHealthy) return { observed, standing: Standing.unhealthy };
  const { positionM, inertialVelocityMps, clockBiasM, clockDriftMps } = transmitterOf(
    record,
    gpsS,
    observed.rangeM,
  );
  const rangeM = observed.rangeM + clockBiasM;
  const { accuracyM } = record;
  const source = {
    positionM,
    satelliteM: positionM,
    inertialVelocityMps,
    clockBiasM,
    clockDriftMps,
    rangeM,
    accuracyM,
  };
  return { observed, standing: Standing.sound, source };
}

export function rangeRateMps({ dopplerHz }: Observed): number {
  return -L1_WAVELENGTH_M * dopplerHz;
}

function motionOf(heard: Heard[], positionM: Vector3): LineFit | undefined {
  const carriedMps = inertialVelocity(vector(), WGS_84, positionM, vector());
  const lines: LineOfSight[] = [];
  for (const { observed, standing, source } of heard) {
    if (!source || standing !== Standing.sound || Number.isNaN(observed.dopplerHz)) continue;
    const direction = directionTo(source.positionM, positionM);
    const atRestMps = dot(direction, subtract(vector(), source.inertialVelocityMps, carriedMps));
    lines.push({
      direction,
      misclosure: rangeRateMps(observed) + source.clockDriftMps - atRestMps,
      weight: 1,
    });
  }
  return fitLinesOfSight(lines);
}

/** Undefined if no epoch has a fix. */
export function placed(epochs: SurveyedEpoch[]): PlacedEpoch[] | undefined {
  const first = epochs.find(({ fix }) => fix);
  if (!first?.fix) return undefined;
  let [near, nearGpsS] = [first.fix, first.gpsS];
  return epochs.map((epoch) => {
    if (epoch.fix) [near, nearGpsS] = [epoch.fix, epoch.gpsS];
    else
      markStrays(
        epoch,
        near.positionM,
        STRAY_RANGE_M + FASTEST_MPS * Math.abs(epoch.gpsS - nearGpsS),
      );
    return { ...epoch, near };
  });
}

/** The clock's bias as the middle one of the ranges has it. NaN with none. */
export function medianClockM({ heard }: SurveyedEpoch, positionM: Vector3): number {
  const biasesM = heard.flatMap(({ source }) =>
    source ? source.rangeM - geometricRangeM(source.positionM, positionM) : [],
  );
  return quantile(Float64Array.from(biasesM), 0.5);
}

function markStrays(epoch: SurveyedEpoch, positionM: Vector3, mostM: number): void {
  const clockM = medianClockM(epoch, positionM);
  for (const each of epoch.heard) {
    const { source } = each;
    if (
      source &&
      Math.abs(source.rangeM - geometricRangeM(source.positionM, positionM) - clockM) > mostM
    ) {
      each.standing = Standing.blunder;
    }
  }
}
