import type { LevelFrame } from '@shared/geodesy/levelFrame';
import { addScaled, scale, setVector, vector, type Vector3 } from '@shared/geodesy/vector';
import { MeasurementKind, type FilterInput } from '../filterInput';
import { atmosphericDelayM } from '../../gnss/atmosphere';
import { SignalPath } from '../../gnss/signalPath';
import { LinearizedMeasurement } from '../core/kalman';
import { POSITION, VELOCITY, type MeasurementContext, type ErrorModel } from '../parts';
import type { NominalState } from '../nominalState';

/** Predicts each measurement from the state, with its partials (appendix C). */
export class MeasurementModel {
  private readonly observation: LinearizedMeasurement;
  private readonly path = new SignalPath();
  private readonly velocityMps = vector();
  private readonly gradient = vector();
  private readonly convergencePerM = vector();
  private readonly frame: LevelFrame;
  private readonly state: Float64Array;
  private readonly circumstances: MeasurementContext;

  constructor(
    private readonly input: FilterInput,
    private readonly point: Pick<NominalState, 'frame' | 'state' | 'holdsNorth'>,
    private readonly biases: ErrorModel,
    /** How many ranges in a row share one reflection, which must count only once. */
    private readonly repeats = 1,
  ) {
    const { frame, state } = point;
    this.frame = frame;
    this.state = state;
    this.circumstances = { index: 0, frame, state, path: this.path };
    this.observation = new LinearizedMeasurement(state.length);
  }

  /** Of a range, a range rate or a height. The result is overwritten by the next call. */
  observe(epoch: number, measurement: number): LinearizedMeasurement {
    const observation = this.predict(epoch, measurement);
    this.circumstances.index = measurement;
    this.biases.complete(observation, this.circumstances);
    const { errorSigmas, measurements } = this.input;
    const row = measurements.row[measurement];
    if (errorSigmas && observation.kind === MeasurementKind.pseudorange) {
      observation.noiseVariance =
        errorSigmas.noiseM[row] ** 2 +
        (this.biases.modelsSlowErrors ? 0 : errorSigmas.correlatedM[row] ** 2) +
        this.repeats * errorSigmas.multipathM[row] ** 2;
    } else if (errorSigmas && observation.kind === MeasurementKind.pseudorangeRate) {
      observation.noiseVariance =
        errorSigmas.rateNoiseMps[row] ** 2 + errorSigmas.rateMultipathMps[row] ** 2;
    }
    return observation;
  }

  private predict(epoch: number, measurement: number): LinearizedMeasurement {
    const { observation, state, input } = this;
    const { kind, source, row, value, correction } = input.measurements;
    observation.partials.clear();
    observation.kind = kind[measurement];
    observation.residual = value[measurement];
    if (kind[measurement] === MeasurementKind.altitude) return this.predictAltitude();

    const timeS = input.timeS[epoch];
    const { orbits } = input;
    const isRange = kind[measurement] === MeasurementKind.pseudorange;
    setVector(this.velocityMps, state[VELOCITY], state[VELOCITY + 1], state[VELOCITY + 2]);
    observation.residual += correction[measurement];
    if (orbits.kind === 'almanac') {
      this.path.trace(orbits.bySatellite[source[measurement]], timeS, this.frame, this.velocityMps);
    } else {
      this.path.traceFrom(orbits.states, row[measurement], this.frame, this.velocityMps);
    }
    return isRange ? this.predictRange() : this.predictRangeRate();
  }

  private predictAltitude(): LinearizedMeasurement {
    const { observation, frame } = this;
    const { altimeterIndex } = this.biases;
    observation.residual -= frame.heightM + this.state[altimeterIndex];
    observation.partials.put(POSITION + 2, -1);
    observation.partials.put(altimeterIndex, 1);
    return observation;
  }

  /** As in the study, H leaves out the troposphere's slope with height, about 1 mm in 1 m. */
  private predictRange(): LinearizedMeasurement {
    const { observation, path } = this;
    const { clockBiasIndex } = this.biases;
    const delayM = atmosphericDelayM(this.input.atmosphere, this.frame, path.sinElevation);
    observation.residual -= path.rangeM + delayM + this.state[clockBiasIndex];
    this.putPartials(POSITION, scale(this.gradient, path.directionLevel, -1));
    observation.partials.put(clockBiasIndex, 1);
    return observation;
  }

  private predictRangeRate(): LinearizedMeasurement {
    const { observation, path } = this;
    const { clockDriftIndex } = this.biases;
    observation.residual -= path.rangeRateMps + this.state[clockDriftIndex];
    this.putPartials(POSITION, this.rangeRateByPosition());
    this.putPartials(VELOCITY, scale(this.gradient, path.directionLevel, -1));
    observation.partials.put(clockDriftIndex, 1);
    return observation;
  }

  /** Eq. C.19. */
  private rangeRateByPosition(): Vector3 {
    const { frame, gradient, velocityMps } = this;
    const { rangeM, rangeRateMps, relativeVelocityEcefMps } = this.path;
    const { directionEcef, directionLevel } = this.path;

    // The line of sight u swings: (ρ̇u − Δv)/ρ.
    addScaled(gradient, relativeVelocityEcefMps, directionEcef, -rangeRateMps);
    scale(gradient, gradient, -1 / rangeM);
    // The Earth carries the receiver at another speed: ω × u.
    gradient.x -= frame.earth.rotationRadps * directionEcef.y;
    gradient.y += frame.earth.rotationRadps * directionEcef.x;
    frame.fromEcef(gradient, gradient);

    // The velocity tilts with the frame.
    const radiusM = frame.normalRadiusM + frame.heightM;
    gradient.x -= (velocityMps.x * directionLevel.z - velocityMps.z * directionLevel.x) / radiusM;
    gradient.y -= (velocityMps.y * directionLevel.z - velocityMps.z * directionLevel.y) / radiusM;
    if (!this.point.holdsNorth) return gradient;

    // It also turns, as the frame holds north.
    const acrossMps = velocityMps.x * directionLevel.y - velocityMps.y * directionLevel.x;
    return addScaled(gradient, gradient, frame.convergencePerM(this.convergencePerM), acrossMps);
  }

  private putPartials(firstIndex: number, { x, y, z }: Vector3): void {
    const { partials } = this.observation;
    partials.put(firstIndex, x);
    partials.put(firstIndex + 1, y);
    partials.put(firstIndex + 2, z);
  }
}
