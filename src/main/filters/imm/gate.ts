import { MeasurementKind, type Recording } from '@shared/run/recording';
import type { KalmanCore } from '../core/kalman';
import { ACCELERATION, AXES, POSITION, VELOCITY, type ErrorModel } from '../parts';

/** Position and clock take four sources. With a fifth, they check each other. */
const LEAST_WITNESSES = 5;
/** Rejections of one source in a row before the filter doubts itself, if most sources fail. */
const RUN_AGAINST_ALL = 2;
/** How long it holds out against one source, if the others are too few to bear it out. */
const PATIENCE_S = 60;
/** A source that has been silent for longer speaks neither for the filter nor against it. */
const RECENT_S = 60;
const FASTEST_DOUBT_MPS = 300;
const DOUBTED_ACCELERATION_MPS2 = 5;

/** How far wrong a filter takes itself to be, when it gives in to the measurements. */
export interface Doubt {
  distanceM: number;
  speedMps: number;
}

/** A satellite or the altimeter. */
interface Source {
  measuredAtS: number;
  passedAtS: number;
  /** In a row, up to the latest. */
  rejections: number;
}

/**
 * Rejects measurements that fail a χ² test. A source may be shut out for as long as enough others
 * agree with the filter; otherwise it may be the filter that is wrong, and it is made to give in.
 */
export class Gate {
  /** By measurement. */
  readonly doubts = new Map<number, Doubt>();
  private readonly sources = new Map<number, Source>();

  constructor(
    private readonly recording: Recording,
    private readonly threshold: number,
  ) {}

  /** If the measurement is then in `doubts`, the covariance must be widened before it is used. */
  admits(epoch: number, index: number, residual: number, normalizedSquare: number): boolean {
    const { kind, satellite } = this.recording.measurements;
    const nowS = this.recording.timeS[epoch];
    const passes = normalizedSquare <= this.threshold;
    if (kind[index] === MeasurementKind.turnRate) return passes;
    const source = this.sourceOf(satellite[index], nowS);
    // A manoeuvre can explain almost any one range rate, so a satellite is judged by its ranges.
    if (kind[index] === MeasurementKind.rangeRate) return passes && source.rejections === 0;

    source.measuredAtS = nowS;
    if (!passes) {
      source.rejections++;
      if (!this.mustGiveIn(source, nowS)) return false;
      const distanceM = 2 * Math.abs(residual);
      const speedMps = Math.min(distanceM / (nowS - source.passedAtS), FASTEST_DOUBT_MPS);
      this.doubts.set(index, { distanceM, speedMps });
    }
    source.passedAtS = nowS;
    source.rejections = 0;
    return true;
  }

  private mustGiveIn({ rejections, passedAtS }: Source, nowS: number): boolean {
    const recent = [...this.sources.values()].filter((each) => nowS - each.measuredAtS <= RECENT_S);
    const failing = recent.filter((each) => each.rejections > 0).length;
    const passing = recent.length - failing;
    if (failing >= passing) return rejections > RUN_AGAINST_ALL;
    return passing < LEAST_WITNESSES && nowS - passedAtS > PATIENCE_S;
  }

  private sourceOf(id: number, nowS: number): Source {
    let source = this.sources.get(id);
    if (!source) {
      source = { measuredAtS: nowS, passedAtS: nowS, rejections: 0 };
      this.sources.set(id, source);
    }
    return source;
  }
}

export function widenFor(
  { distanceM, speedMps }: Doubt,
  core: KalmanCore,
  errors: ErrorModel,
): void {
  for (const axis of AXES) {
    core.widen(POSITION + axis, distanceM);
    core.widen(VELOCITY + axis, speedMps);
    core.widen(ACCELERATION + axis, DOUBTED_ACCELERATION_MPS2);
  }
  core.widen(errors.clockBiasIndex, distanceM);
  core.widen(errors.clockDriftIndex, speedMps);
}
