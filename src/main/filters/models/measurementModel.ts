import { addScaled, scale, setVector, vector, type Vector3 } from '@shared/geodesy/vector';
import type { ErrorSigmas } from '@shared/run/receiver';
import { atmosphericDelayM } from '../../gnss/atmosphere';
import { SignalPath } from '../../gnss/signalPath';
import { MeasurementKind, type FilterInput } from '../filterInput';
import { LinearizedMeasurement } from '../kalman/core';
import { DOWN, POSITION, VELOCITY } from './state';
import type { ErrorModel, MeasurementContext, NominalState } from './state';

/**
 * The measurement function h and its Jacobian H, at the nominal state (the study's appendix C):
 *
 *     pseudorange + corrections         = ρ + atmospheric delay + clock bias
 *     pseudorange rate + corrections    = u · (satellite's velocity − receiver's) + clock drift
 *     altitude                          = height + altimeter bias
 *
 * Here ρ is the geometric range from where the satellite was when it transmitted, u is the unit vector
 * towards it, and the velocities are inertial. The error model then adds its own terms, and sets R.
 */
export class MeasurementModel {
  private readonly measurement: LinearizedMeasurement;
  private readonly context: MeasurementContext;
  private readonly path = new SignalPath();
  private readonly velocityMps = vector();
  private readonly gradient = vector();
  private readonly convergencePerM = vector();

  constructor(
    private readonly input: FilterInput,
    private readonly nominal: Pick<NominalState, 'frame' | 'state' | 'holdsNorth'>,
    private readonly errors: ErrorModel,
    /** So many successive pseudoranges share one multipath error, which must be counted only once. */
    private readonly epochsPerMultipath = 1,
  ) {
    const { frame, state } = nominal;
    this.context = { index: 0, frame, state, path: this.path };
    this.measurement = new LinearizedMeasurement(state.length);
  }

  /** Linearises any measurement but a turn rate. The next call overwrites the result. */
  linearize(epoch: number, index: number): LinearizedMeasurement {
    const { measurement } = this;
    const { measurements, errorSigmas } = this.input;
    const kind = measurements.kind[index];
    measurement.jacobian.clear();
    measurement.kind = kind;
    measurement.prefitResidual = measurements.value[index] + measurements.correction[index];
    if (kind === MeasurementKind.altitude) {
      this.predictAltitude();
    } else {
      this.traceSignal(epoch, index);
      if (kind === MeasurementKind.pseudorange) this.predictPseudorange();
      else this.predictPseudorangeRate();
    }

    this.context.index = index;
    this.errors.addErrorTerms(measurement, this.context);
    if (errorSigmas && kind !== MeasurementKind.altitude) {
      measurement.noiseVariance = this.noiseVarianceOf(errorSigmas, measurements.row[index]);
    }
    return measurement;
  }

  private traceSignal(epoch: number, index: number): void {
    const { path, velocityMps } = this;
    const { frame, state } = this.nominal;
    const { orbits, measurements, timeS } = this.input;
    setVector(velocityMps, state[VELOCITY], state[VELOCITY + 1], state[VELOCITY + 2]);
    if (orbits.kind === 'almanac') {
      path.trace(orbits.bySatellite[measurements.source[index]], timeS[epoch], frame, velocityMps);
    } else {
      path.traceFrom(orbits.states, measurements.row[index], frame, velocityMps);
    }
  }

  /** Where each observation has σs of its own, they replace the error model's R. */
  private noiseVarianceOf(sigmas: ErrorSigmas, row: number): number {
    if (this.measurement.kind === MeasurementKind.pseudorangeRate) {
      return sigmas.rateNoiseMps[row] ** 2 + sigmas.rateMultipathMps[row] ** 2;
    }
    const correlatedM2 = this.errors.hasCorrelatedErrorStates ? 0 : sigmas.correlatedM[row] ** 2;
    const multipathM2 = this.epochsPerMultipath * sigmas.multipathM[row] ** 2;
    return sigmas.noiseM[row] ** 2 + correlatedM2 + multipathM2;
  }

  private predictAltitude(): void {
    const { measurement } = this;
    const { frame, state } = this.nominal;
    const { altimeterIndex } = this.errors;
    measurement.prefitResidual -= frame.heightM + state[altimeterIndex];
    measurement.jacobian.put(POSITION + DOWN, -1);
    measurement.jacobian.put(altimeterIndex, 1);
  }

  /** As in the study, H leaves out the tropospheric delay's change with height, about 1 mm in 1 m. */
  private predictPseudorange(): void {
    const { measurement, path } = this;
    const { frame, state } = this.nominal;
    const { clockBiasIndex } = this.errors;
    const delayM = atmosphericDelayM(this.input.atmosphere, frame, path.sinElevation);
    measurement.prefitResidual -= path.rangeM + delayM + state[clockBiasIndex];
    this.putJacobian(POSITION, scale(this.gradient, path.directionLevel, -1));
    measurement.jacobian.put(clockBiasIndex, 1);
  }

  private predictPseudorangeRate(): void {
    const { measurement, path } = this;
    const { clockDriftIndex } = this.errors;
    measurement.prefitResidual -= path.rangeRateMps + this.nominal.state[clockDriftIndex];
    this.putJacobian(POSITION, this.rangeRateByPosition());
    this.putJacobian(VELOCITY, scale(this.gradient, path.directionLevel, -1));
    measurement.jacobian.put(clockDriftIndex, 1);
  }

  /** The derivative of the range rate by the receiver's position (Eq. C.19). */
  private rangeRateByPosition(): Vector3 {
    const { gradient, velocityMps } = this;
    const { frame, holdsNorth } = this.nominal;
    const { rangeM, rangeRateMps, relativeVelocityEcefMps } = this.path;
    const { directionEcef, directionLevel } = this.path;

    // Moving the receiver turns the line of sight u, which gives (ρ̇u − Δv)/ρ.
    addScaled(gradient, relativeVelocityEcefMps, directionEcef, -rangeRateMps);
    scale(gradient, gradient, -1 / rangeM);
    // It changes the velocity that the Earth's rotation gives the receiver, which adds ω × u.
    gradient.x -= frame.earth.rotationRadps * directionEcef.y;
    gradient.y += frame.earth.rotationRadps * directionEcef.x;
    frame.fromEcef(gradient, gradient);

    // It tilts the level frame, and the velocity that is given on the frame's axes.
    const radiusM = frame.normalRadiusM + frame.heightM;
    gradient.x -= (velocityMps.x * directionLevel.z - velocityMps.z * directionLevel.x) / radiusM;
    gradient.y -= (velocityMps.y * directionLevel.z - velocityMps.z * directionLevel.y) / radiusM;
    if (!holdsNorth) return gradient;

    // A frame that holds north also turns about the vertical, as the meridians converge.
    const acrossMps = velocityMps.x * directionLevel.y - velocityMps.y * directionLevel.x;
    return addScaled(gradient, gradient, frame.convergencePerM(this.convergencePerM), acrossMps);
  }

  private putJacobian(firstIndex: number, { x, y, z }: Vector3): void {
    const { jacobian } = this.measurement;
    jacobian.put(firstIndex, x);
    jacobian.put(firstIndex + 1, y);
    jacobian.put(firstIndex + 2, z);
  }
}
