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

export interface Placing extends Omit<SurveyedEpoch, 'heard'> {
  /** Its own fix, or else the last before it, or the first. */
  near: RoughFix;
  /** NaN if no satellite tells it. */
  clockBiasM: number;
}

/** One epoch at a time: holding a day's satellites as objects would take as long as solving them. */
export function* survey(
  epochs: ObservedEpoch[],
  records: BroadcastRecord[],
): Generator<SurveyedEpoch> {
  const inOrder = records.toSorted(
    (a, b) => referenceGpsS(a.ephemeris) - referenceGpsS(b.ephemeris),
  );
  const recordsOf = Map.groupBy(inOrder, ({ id }) => id);
  let nearM: Vector3 | undefined;
  for (const { gpsS, satellites } of epochs) {
    const heard = satellites.map((each) =>
      hear(each, recordAt(recordsOf.get(each.id) ?? [], gpsS), gpsS),
    );
    const ranges = heard.map(({ source }) => source).filter((source) => source !== undefined);
    const fix = roughFix(ranges, nearM);
    nearM = fix?.positionM ?? nearM;
    for (const each of heard) {
      if (each.source && fix?.blunders.includes(each.source)) each.standing = Standing.blunder;
    }
    yield { gpsS, heard, fix, motion: fix && motionOf(heard, fix.positionM) };
  }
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

/** Of an epoch, given the nearest one with a fix. Without a fix of its own, it marks the stray ranges. */
export function place(
  { gpsS, heard, fix, motion }: SurveyedEpoch,
  near: RoughFix,
  nearGpsS: number,
): Placing {
  if (fix) return { gpsS, fix, motion, near: fix, clockBiasM: fix.clockBiasM };

  const biasesM = heard.map(({ source }) =>
    source ? source.rangeM - geometricRangeM(source.positionM, near.positionM) : NaN,
  );
  const clockBiasM = quantile(Float64Array.from(biasesM).filter(Number.isFinite), 0.5);
  const mostM = STRAY_RANGE_M + FASTEST_MPS * Math.abs(gpsS - nearGpsS);
  heard.forEach((each, i) => {
    if (Math.abs(biasesM[i] - clockBiasM) > mostM) each.standing = Standing.blunder;
  });
  return { gpsS, fix, motion, near, clockBiasM };
}
