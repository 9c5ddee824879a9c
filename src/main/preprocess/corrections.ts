/**
 * Writes the receiver's tables, which have one row for each tracked signal: the raw observation, its
 * corrections, its σ and its satellite's state. A filter adds the corrections to the observation:
 *
 *     P + c δtₛ − I − T − S = |rₛ − r| + b
 *     Ṗ + c δṫₛ            = u · (vₛ − v) + ḃ
 *
 * c δtₛ is the satellite's clock error, I the ionospheric delay (Klobuchar), T the tropospheric delay
 * (Saastamoinen), and S the sum of the receiver clock's steps so far. Each is stored with the sign that
 * it has here. rₛ and vₛ are rotated by ω τ, the angle through which the Earth turns in the travel time.
 */
import { emptyColumn, emptyColumns } from '@shared/columns';
import { geodeticOf, WGS_84 } from '@shared/geodesy/earth';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { norm, scale, subtract, vector, type Vector3 } from '@shared/geodesy/vector';
import {
  ERROR_SIGMA_COLUMNS,
  ObservationStatus,
  type Corrections,
  type ErrorSigmas,
  type Observations,
  type Signal,
  type TransmitStates,
} from '@shared/run/receiver';
import { lookAngles, ORBIT_COLUMNS, type OrbitSamples } from '@shared/sky/sky';
import { GPS_EARTH_RATE_RADPS, SPEED_OF_LIGHT_MPS } from '@shared/units';
import type { KlobucharTerms, ObservedEpoch, TransmitState } from '../gnss/observations';
import { turnAxes } from '../gnss/orbit';
import {
  klobucharDelayM,
  troposphereMapping,
  zenithTroposphereM,
} from '../gnss/standardAtmosphere';
import type { EpochSolution, TrackedSignal } from './epochSolutions';
import { writeErrorSigmas } from './errorModel';

export interface CorrectionSettings {
  maskRad: number;
  klobuchar: KlobucharTerms | undefined;
  hasAtmosphere: boolean;
}

/** The parts of a `Receiver` that describe its observations. */
export interface ObservationTables {
  signals: Signal[];
  observations: Observations;
  corrections: Corrections;
  errorSigmas: ErrorSigmas;
  orbits: TransmitStates;
}

export class ObservationWriter {
  readonly tables: ObservationTables;
  private readonly terms: Record<'satelliteClock' | 'ionosphere' | 'troposphere', Float64Array>;
  /** The indices of each satellite's signals. */
  private readonly signalsOf: Map<string, number[]>;
  private readonly frame = new LevelFrame(WGS_84);
  private epochs = 0;
  private rows = 0;

  constructor(
    epochs: ObservedEpoch[],
    private readonly settings: CorrectionSettings,
  ) {
    const rows = epochs.reduce((sum, { satellites }) => sum + satellites.length, 0);
    const signals = signalsIn(epochs);
    this.signalsOf = Map.groupBy(signals.keys(), (index) => signals[index].satellite);
    this.terms = emptyColumns(['satelliteClock', 'ionosphere', 'troposphere'], rows);
    const { satelliteClock } = this.terms;
    this.tables = {
      signals,
      observations: emptyObservations(epochs, rows),
      corrections: {
        pseudorangeM: settings.hasAtmosphere ? { ...this.terms } : { satelliteClock },
        pseudorangeRateMps: emptyColumn(rows),
      },
      errorSigmas: emptyColumns(ERROR_SIGMA_COLUMNS, rows),
      orbits: { kind: 'transmitStates', states: emptyColumns(ORBIT_COLUMNS, rows) },
    };
  }

  /**
   * It takes the epochs in order. The a-priori position need be good only to some hundreds of
   * metres.
   */
  writeEpoch({ gpsS, signals }: EpochSolution, aPrioriM: Vector3): void {
    const { maskRad, klobuchar, hasAtmosphere } = this.settings;
    const { observations, corrections, errorSigmas, orbits } = this.tables;
    const position = geodeticOf(WGS_84, aPrioriM);
    this.frame.place(position.latRad, position.lonRad, position.heightM);
    const zenithDelayM = zenithTroposphereM(position);

    for (const signal of signals) {
      const row = this.rows++;
      const { satellite } = signal;
      const look = satellite && lookAngles(this.frame, satellite.positionM);
      this.writeObservation(row, signal, look !== undefined && look.elevationRad < maskRad);
      if (!satellite || !look) continue;

      const ionosphereM = hasAtmosphere ? klobucharDelayM(klobuchar, position, look, gpsS) : 0;
      this.terms.satelliteClock[row] = satellite.clockBiasM;
      this.terms.ionosphere[row] = -ionosphereM;
      this.terms.troposphere[row] = -zenithDelayM * troposphereMapping(look.elevationRad);
      corrections.pseudorangeRateMps[row] = satellite.clockDriftMps;
      writeErrorSigmas(errorSigmas, row, signal, look.elevationRad, ionosphereM);
      writeTransmitState(orbits.states, row, satellite, aPrioriM);
    }
    observations.firstOfEpoch[++this.epochs] = this.rows;
  }

  private writeObservation(row: number, signal: TrackedSignal, isBelowMask: boolean): void {
    const { observations, signals } = this.tables;
    const own = this.signalsOf.get(signal.id) ?? [];
    observations.signal[row] = own.find((index) => signals[index].code === signal.code) ?? -1;
    observations.pseudorangeM[row] = signal.pseudorangeM;
    observations.pseudorangeRateMps[row] = signal.pseudorangeRateMps;
    if (observations.cn0DbHz) observations.cn0DbHz[row] = signal.cn0DbHz;

    const isMasked = isBelowMask && signal.status === ObservationStatus.valid;
    const status = isMasked ? ObservationStatus.masked : signal.status;
    observations.status[row] = status;
    observations.rateStatus[row] =
      signal.isRateOutlier && !isMasked ? ObservationStatus.outlier : status;
  }
}

/** Adds the term −S, if the clock ever stepped. `stepsM` has the S of each epoch. */
export function correctClockSteps(
  { observations, corrections }: ObservationTables,
  stepsM: number[],
): void {
  if (stepsM.every((each) => each === 0)) return;
  const { firstOfEpoch, pseudorangeM } = observations;
  const termM = new Float64Array(pseudorangeM.length);
  stepsM.forEach((stepM, epoch) => {
    if (stepM !== 0) termM.fill(-stepM, firstOfEpoch[epoch], firstOfEpoch[epoch + 1]);
  });
  corrections.pseudorangeM.receiverClockSteps = termM;
}

/** Lists the signals in order of satellite, and then of code. */
function signalsIn(epochs: ObservedEpoch[]): Signal[] {
  const codesOf = new Map<string, Set<string>>();
  for (const { satellites } of epochs) {
    for (const { id, code } of satellites) {
      const codes = codesOf.get(id);
      if (codes) codes.add(code);
      else codesOf.set(id, new Set([code]));
    }
  }
  return [...codesOf]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([satellite, codes]) => [...codes].sort().map((code) => ({ satellite, code })));
}

function emptyObservations(epochs: ObservedEpoch[], rows: number): Observations {
  const hasCn0 = epochs.some(({ satellites }) =>
    satellites.some(({ cn0DbHz }) => !Number.isNaN(cn0DbHz)),
  );
  return {
    firstOfEpoch: new Uint32Array(epochs.length + 1),
    signal: new Int16Array(rows),
    pseudorangeM: new Float64Array(rows),
    pseudorangeRateMps: new Float64Array(rows),
    ...(hasCn0 && { cn0DbHz: new Float64Array(rows) }),
    status: new Uint8Array(rows),
    rateStatus: new Uint8Array(rows),
  };
}

const positionM = vector();
const velocityMps = vector();

/** Writes the satellite's state on the ECEF axes of the time of reception. */
function writeTransmitState(
  states: OrbitSamples,
  row: number,
  satellite: TransmitState,
  receiverM: Vector3,
): void {
  const travelS = norm(subtract(positionM, satellite.positionM, receiverM)) / SPEED_OF_LIGHT_MPS;
  turnAxes(scale(positionM, satellite.positionM, 1), GPS_EARTH_RATE_RADPS * travelS);
  turnAxes(scale(velocityMps, satellite.inertialVelocityMps, 1), GPS_EARTH_RATE_RADPS * travelS);
  states.xM[row] = positionM.x;
  states.yM[row] = positionM.y;
  states.zM[row] = positionM.z;
  states.xMps[row] = velocityMps.x;
  states.yMps[row] = velocityMps.y;
  states.zMps[row] = velocityMps.z;
}
