/** A first look at real observations: each satellite's place, and a rough fix wherever there is one. */
import type { Vector3 } from '@shared/geodesy/vector';
import type { BroadcastRecord, Observed, ObservedEpoch } from '../gnss/observations';
import { ObservationStatus } from '@shared/run/receiver';
import { referenceGpsS } from '@shared/scenario/skyFacts';
import { recordAt, transmitterOf, type Transmitter } from '../gnss/broadcastSatellite';
import type { LineFit } from '../gnss/lineFit';
import { roughFix, type Pseudorange, type RoughFix } from '../gnss/roughFix';
import { motionOf } from './doppler';

interface Heard {
  observed: Observed;
  standing: number;
  hasWildDoppler?: boolean;
  /** Missing if it has no healthy, current ephemeris. */
  source?: Transmitter & Pseudorange & { accuracyM: number };
}

export interface SurveyedEpoch {
  gpsS: number;
  heard: Heard[];
  fix?: RoughFix;
  /** ECEF velocity and clock drift, from Doppler. */
  motion?: LineFit;
  /** Whether there is none because the Doppler fits no velocity. */
  isDopplerWild: boolean;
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
      if (each.source && fix?.blunders.includes(each.source))
        each.standing = ObservationStatus.outlier;
    }
    const sound = heard.filter(({ standing }) => standing === ObservationStatus.valid);
    const { motion, wild = [] } = fix ? motionOf(sound, fix.positionM) : {};
    for (const index of wild) sound[index].hasWildDoppler = true;
    yield { gpsS, heard, fix, motion, isDopplerWild: !motion && wild.length > 0 };
  }
}

function hear(observed: Observed, record: BroadcastRecord | undefined, gpsS: number): Heard {
  if (!record) return { observed, standing: ObservationStatus.noEphemeris };
  if (!record.ephemeris.isHealthy) {
    return { observed, standing: ObservationStatus.unhealthy };
  }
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
  return { observed, standing: ObservationStatus.valid, source };
}
