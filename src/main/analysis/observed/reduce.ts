/** Real measurements with all that a filter needs beside each: its satellite, its corrections and its noise. */
import { geodeticOf, WGS_84 } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { norm, subtract, vector } from '@shared/geodesy/vector';
import type { KlobucharTerms } from '@shared/observations';
import { emptyColumns } from '@shared/run/columns';
import {
  MeasurementKind,
  REDUCTION_COLUMNS,
  Standing,
  type Measurements,
} from '@shared/run/recording';
import { lookAngles } from '@shared/sky/sky';
import { GPS_EARTH_RATE_RADPS, SPEED_OF_LIGHT_MPS } from '@shared/units';
import { turnAxes } from '../../gnss/orbit';
import {
  klobucharDelayM,
  troposphereMapping,
  zenithTroposphereM,
} from '../../gnss/standardAtmosphere';
import { claimedSigmaM, noiseFactor, RANGE_NOISE_M, RATE_NOISE_MPS, slowSigmaM } from './noise';
import { rangeRateMps, type Heard, type PlacedEpoch } from './survey';

export interface ReductionSettings {
  ids: string[];
  maskRad: number;
  klobuchar: KlobucharTerms | undefined;
  hasAtmosphere: boolean;
  usesDoppler: boolean;
  /** For each epoch. */
  clockStepsM: number[];
}

export function reduce(epochs: PlacedEpoch[], settings: ReductionSettings): Required<Measurements> {
  const hasRate = ({ observed }: Heard): boolean =>
    settings.usesDoppler && !Number.isNaN(observed.dopplerHz);
  const length = epochs.reduce(
    (sum, { heard }) => sum + heard.length + heard.filter(hasRate).length,
    0,
  );
  const reductions = emptyColumns(REDUCTION_COLUMNS, length);
  const measurements = {
    firstOfEpoch: new Uint32Array(epochs.length + 1),
    kind: new Uint8Array(length),
    satellite: new Int16Array(length),
    value: new Float64Array(length),
    standing: new Uint8Array(length),
    reductions,
  };
  const numbers = new Map(settings.ids.map((id, satellite) => [id, satellite]));
  const frame = new LevelFrame(WGS_84);
  let index = 0;

  epochs.forEach(({ gpsS, heard, near }, epoch) => {
    const place = geodeticOf(WGS_84, near.positionM);
    frame.place(place.latRad, place.lonRad, place.heightM);
    const zenithM = settings.hasAtmosphere ? zenithTroposphereM(place) : 0;
    for (const each of heard) {
      const { observed, source } = each;
      const [range, end] = [index, index + (hasRate(each) ? 2 : 1)];
      measurements.value[range] = observed.rangeM;
      if (end > range + 1) {
        measurements.kind[range + 1] = MeasurementKind.rangeRate;
        measurements.value[range + 1] = rangeRateMps(observed);
      }
      const look = source && lookAngles(frame, source.positionM);
      const isMasked =
        look !== undefined &&
        each.standing === Standing.sound &&
        look.elevationRad < settings.maskRad;
      for (; index < end; index++) {
        measurements.satellite[index] = numbers.get(observed.id) ?? 0;
        measurements.standing[index] = isMasked ? Standing.masked : each.standing;
      }
      if (!source || !look) continue;

      const travelS =
        norm(subtract(vector(), source.positionM, near.positionM)) / SPEED_OF_LIGHT_MPS;
      const positionM = turnAxes({ ...source.positionM }, GPS_EARTH_RATE_RADPS * travelS);
      const velocityMps = turnAxes(
        { ...source.inertialVelocityMps },
        GPS_EARTH_RATE_RADPS * travelS,
      );
      const ionosphereM = settings.hasAtmosphere
        ? klobucharDelayM(settings.klobuchar, place, look, gpsS)
        : 0;
      const delayM = ionosphereM + zenithM * troposphereMapping(look.elevationRad);
      const factor = noiseFactor(look.elevationRad, observed.strengthDbHz);
      for (let i = range; i < end; i++) {
        const isRange = i === range;
        reductions.xM[i] = positionM.x;
        reductions.yM[i] = positionM.y;
        reductions.zM[i] = positionM.z;
        reductions.xMps[i] = velocityMps.x;
        reductions.yMps[i] = velocityMps.y;
        reductions.zMps[i] = velocityMps.z;
        reductions.correction[i] = isRange
          ? source.clockBiasM - delayM - settings.clockStepsM[epoch]
          : source.clockDriftMps;
        reductions.noiseSigma[i] = isRange
          ? Math.hypot(factor * RANGE_NOISE_M, claimedSigmaM(source.accuracyM))
          : factor * RATE_NOISE_MPS;
        reductions.slowSigma[i] = isRange ? slowSigmaM(ionosphereM) : 0;
      }
    }
    measurements.firstOfEpoch[epoch + 1] = index;
  });
  return measurements;
}
