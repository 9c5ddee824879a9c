/** Real measurements with all that a filter needs beside each: its satellite, its corrections and its noise. */
import { geodeticOf, WGS_84 } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { norm, scale, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import type { KlobucharTerms, Observed, ObservedEpoch } from '../gnss/observations';
import { emptyColumns } from '@shared/columns';
import {
  MeasurementKind,
  REDUCTION_COLUMNS,
  ObservationStatus,
  type Measurements,
} from '@shared/run/receiver';
import { lookAngles } from '@shared/sky/sky';
import { GPS_EARTH_RATE_RADPS, SPEED_OF_LIGHT_MPS } from '@shared/units';
import type { Transmitter } from '../gnss/broadcastSatellite';
import { turnAxes } from '../gnss/orbit';
import {
  klobucharDelayM,
  troposphereMapping,
  zenithTroposphereM,
} from '../gnss/standardAtmosphere';
import { rangeRateMps } from './doppler';
import { noiseFactor, rangeSigmaM, RATE_NOISE_MPS, slowSigmaM } from './noise';
import type { SurveyedEpoch } from './survey';

export interface ReductionSettings {
  ids: string[];
  maskRad: number;
  klobuchar: KlobucharTerms | undefined;
  hasAtmosphere: boolean;
}

export type Reduced = Required<Measurements>;
type Reductions = Reduced['reductions'];

/** Takes the epochs in order. */
export class Reducer {
  readonly measurements: Reduced;
  private readonly frame = new LevelFrame(WGS_84);
  private epochs = 0;
  private count = 0;

  constructor(
    epochs: ObservedEpoch[],
    private readonly settings: ReductionSettings,
  ) {
    const lengthOf = ({ satellites }: ObservedEpoch): number =>
      satellites.length + satellites.filter(hasRate).length;
    const length = epochs.reduce((sum, epoch) => sum + lengthOf(epoch), 0);
    this.measurements = emptyMeasurements(epochs.length, length);
  }

  /** `nearM` is the receiver's place, to within some hundreds of metres. */
  addEpoch({ gpsS, heard }: SurveyedEpoch, nearM: Vector3): void {
    const { maskRad, klobuchar, hasAtmosphere } = this.settings;
    const { reductions, firstOfEpoch } = this.measurements;
    const place = geodeticOf(WGS_84, nearM);
    this.frame.place(place.latRad, place.lonRad, place.heightM);
    const zenithM = hasAtmosphere ? zenithTroposphereM(place) : 0;

    for (const { observed, source, standing, hasWildDoppler } of heard) {
      const look = source && lookAngles(this.frame, source.positionM);
      const isMasked = standing === ObservationStatus.valid && look && look.elevationRad < maskRad;
      const range = this.count;
      this.add(observed, isMasked ? ObservationStatus.masked : standing);
      if (!source || !look) continue;

      const ionosphereM = hasAtmosphere ? klobucharDelayM(klobuchar, place, look, gpsS) : 0;
      const delayM = ionosphereM + zenithM * troposphereMapping(look.elevationRad);
      const factor = noiseFactor(look.elevationRad, observed.strengthDbHz);
      putSatellite(reductions, range, this.count, source, nearM);
      reductions.correction[range] = source.clockBiasM - delayM;
      reductions.noiseSigma[range] = rangeSigmaM(factor, source.accuracyM);
      reductions.slowSigma[range] = slowSigmaM(ionosphereM);
      if (!hasRate(observed)) continue;
      if (hasWildDoppler && !isMasked)
        this.measurements.standing[range + 1] = ObservationStatus.outlier;
      reductions.correction[range + 1] = source.clockDriftMps;
      reductions.noiseSigma[range + 1] = factor * RATE_NOISE_MPS;
      reductions.slowSigma[range + 1] = 0;
    }
    firstOfEpoch[++this.epochs] = this.count;
  }

  /** The range, and after it the range rate. */
  private add(observed: Observed, standing: number): void {
    const { measurements, count: range } = this;
    measurements.value[this.count++] = observed.rangeM;
    if (hasRate(observed)) {
      measurements.kind[this.count] = MeasurementKind.rangeRate;
      measurements.value[this.count++] = rangeRateMps(observed);
    }
    for (let i = range; i < this.count; i++) {
      measurements.satellite[i] = this.settings.ids.indexOf(observed.id);
      measurements.standing[i] = standing;
    }
  }
}

/** `stepsM` is their sum up to each epoch. */
export function removeClockSteps(
  { firstOfEpoch, kind, reductions }: Reduced,
  stepsM: number[],
): void {
  stepsM.forEach((stepM, epoch) => {
    for (let i = firstOfEpoch[epoch]; i < firstOfEpoch[epoch + 1]; i++) {
      if (kind[i] === MeasurementKind.range) reductions.correction[i] -= stepM;
    }
  });
}

function hasRate({ dopplerHz }: Observed): boolean {
  return !Number.isNaN(dopplerHz);
}

function emptyMeasurements(epochs: number, length: number): Reduced {
  return {
    firstOfEpoch: new Uint32Array(epochs + 1),
    kind: new Uint8Array(length),
    satellite: new Int16Array(length),
    value: new Float64Array(length),
    standing: new Uint8Array(length),
    reductions: emptyColumns(REDUCTION_COLUMNS, length),
  };
}

const positionM = vector();
const velocityMps = vector();

/** Into the rows from `first` up to `end`, on axes that have turned while the signal travelled. */
function putSatellite(
  reductions: Reductions,
  first: number,
  end: number,
  source: Transmitter,
  receiverM: Vector3,
): void {
  const travelS = norm(subtract(positionM, source.positionM, receiverM)) / SPEED_OF_LIGHT_MPS;
  turnAxes(scale(positionM, source.positionM, 1), GPS_EARTH_RATE_RADPS * travelS);
  turnAxes(scale(velocityMps, source.inertialVelocityMps, 1), GPS_EARTH_RATE_RADPS * travelS);
  for (let i = first; i < end; i++) {
    reductions.xM[i] = positionM.x;
    reductions.yM[i] = positionM.y;
    reductions.zM[i] = positionM.z;
    reductions.xMps[i] = velocityMps.x;
    reductions.yMps[i] = velocityMps.y;
    reductions.zMps[i] = velocityMps.z;
  }
}
