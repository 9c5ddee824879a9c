/** The study's three motion models. Each treats the three axes alike and independently. */
import type { InitialEstimate } from '@shared/run/receiver';
import { decayIntegral } from '../../gnss/decay';
import { NoiseSource } from '../kalman/core';
import { SparseMatrix } from '../kalman/sparse';
import { fillRandomWalkNoise, SingerProcess } from './gaussMarkov';
import {
  ACCELERATION,
  AXES,
  initializeAcceleration,
  initializePositionAndVelocity,
  POSITION,
  VELOCITY,
} from './state';
import type { MotionModel, Prediction, StateSetter } from './state';

/**
 * Velocity dead reckoning (the study's section 6.2), or the nearly-constant-velocity model:
 *
 *     ṙ = v        v̇ = w,   where w is white, of spectral density qv
 */
export class VelocityMotion implements MotionModel {
  readonly size = 6;
  readonly noises: readonly NoiseSource[];
  readonly axisNoises: readonly NoiseSource[];

  constructor(densityM2ps3: number) {
    this.axisNoises = AXES.map(() => new NoiseSource(densityM2ps3, new SparseMatrix(2)));
    this.noises = this.axisNoises;
  }

  initialize(setState: StateSetter, start: InitialEstimate): void {
    initializePositionAndVelocity(setState, start);
  }

  predict({ stepS, state, transition }: Prediction): void {
    for (const axis of AXES) {
      const r = POSITION + axis;
      const v = VELOCITY + axis;
      state[r] += stepS * state[v];

      transition.put(r, r, 1);
      transition.put(r, v, stepS);
      transition.put(v, v, 1);
      fillRandomWalkNoise(this.axisNoises[axis].unitNoise, r, v, stepS);
    }
  }
}

/**
 * Acceleration dead reckoning (section 5.2). The nominal state keeps its acceleration constant, and
 * only the error state, and so P, follows Singer's model:
 *
 *     nominal    ṙ = v      v̇ = a      ȧ = 0
 *     error      δṙ = δv    δv̇ = δa    δȧ = −β δa + w,   where w is white, of spectral density qa
 */
export class AccelerationMotion implements MotionModel {
  readonly size = 9;
  readonly noises: readonly NoiseSource[];
  readonly axisNoises: readonly NoiseSource[];
  private readonly singer: SingerProcess;

  constructor(jerkDensityM2ps5: number, betaPerS: number) {
    this.axisNoises = AXES.map(() => new NoiseSource(jerkDensityM2ps5, new SparseMatrix(3)));
    this.noises = this.axisNoises;
    this.singer = new SingerProcess(betaPerS);
  }

  initialize(setState: StateSetter, start: InitialEstimate): void {
    initializePositionAndVelocity(setState, start);
    initializeAcceleration(setState, start);
  }

  predict({ stepS, state, transition }: Prediction): void {
    const singer = this.singer.over(stepS);
    for (const axis of AXES) {
      const r = POSITION + axis;
      const v = VELOCITY + axis;
      const a = ACCELERATION + axis;
      state[r] += stepS * (state[v] + (stepS * state[a]) / 2);
      state[v] += stepS * state[a];
      singer.putTransition(transition, r, v, a);
      singer.fillNoise(this.axisNoises[axis].unitNoise, r, v, a);
    }
  }
}

const BETA = 9;
const INITIAL_BETA_SIGMA_PER_S = 0.001;

/**
 * The β-estimator (section 6.4). Each axis's β is a state, and the nominal acceleration decays by it:
 *
 *     ṙ = v        v̇ = a        ȧ = −β a + w        dβ/dt = u
 *
 * The noises w and u are white, of spectral densities qa and qBeta. Nothing keeps β positive.
 */
export class BetaMotion implements MotionModel {
  readonly size = 12;
  readonly noises: readonly NoiseSource[];
  readonly axisNoises: readonly NoiseSource[];
  readonly plottedStates = { betaNorth: BETA, betaEast: BETA + 1, betaDown: BETA + 2 };
  private readonly betaNoises: readonly NoiseSource[];
  private readonly singer = new SingerProcess(0);

  constructor(
    jerkDensityM2ps5: number,
    private readonly initialBetaPerS: number,
    betaDensityPerS3: number,
  ) {
    this.axisNoises = AXES.map(() => new NoiseSource(jerkDensityM2ps5, new SparseMatrix(3)));
    this.betaNoises = AXES.map(() => new NoiseSource(betaDensityPerS3, new SparseMatrix(4)));
    this.noises = [...this.axisNoises, ...this.betaNoises];
  }

  initialize(setState: StateSetter, start: InitialEstimate): void {
    initializePositionAndVelocity(setState, start);
    initializeAcceleration(setState, start);
    for (const axis of AXES) setState(BETA + axis, this.initialBetaPerS, INITIAL_BETA_SIGMA_PER_S);
  }

  predict(prediction: Prediction): void {
    const { stepS, state, transition } = prediction;
    for (const axis of AXES) {
      const r = POSITION + axis;
      const v = VELOCITY + axis;
      const a = ACCELERATION + axis;
      const singer = this.singer.over(stepS, state[BETA + axis]);
      singer.putTransition(transition, r, v, a);
      singer.fillNoise(this.axisNoises[axis].unitNoise, r, v, a);
      this.coupleBeta(prediction, axis);
      // This is Eq. 6.9. It comes last, because Φ needs the acceleration at the start of the step.
      singer.advance(state, r, v, a);
    }
  }

  /**
   * Puts in the terms of Eq. 6.11 and 6.13 that come from β. An error δβ drives the acceleration by
   * −ā δβ, where ā is the nominal acceleration. With Eₖ the k-fold integral of e^(−βt), Φ's column for
   * β is g = (−āE₃, −āE₂, −āE₁, 1), and the Q of u is the integral of g gᵀ over the step.
   */
  private coupleBeta({ stepS, state, transition }: Prediction, axis: number): void {
    const r = POSITION + axis;
    const v = VELOCITY + axis;
    const a = ACCELERATION + axis;
    const b = BETA + axis;
    const { phiVa: e1, phiRa: e2, qVv: e1e1, qRv: e1e2, qRr: e2e2 } = this.singer;
    const x = state[b] * stepS;
    const stepS3 = stepS * stepS * stepS;
    const e3 = stepS3 * decayIntegral(3, x);
    const e4 = stepS3 * stepS * decayIntegral(4, x);
    const e3e3 =
      stepS3 ** 2 *
      stepS *
      (64 * decayIntegral(7, 2 * x) - 2 * decayIntegral(7, x) - decayIntegral(5, x));
    const drive = -state[a];

    transition.put(r, b, drive * e3);
    transition.put(v, b, drive * e2);
    transition.put(a, b, drive * e1);
    transition.put(b, b, 1);

    const noise = this.betaNoises[axis].unitNoise;
    const square = drive * drive;
    noise.clear();
    noise.put(r, r, square * e3e3);
    noise.put(v, v, square * e2e2);
    noise.put(a, a, square * e1e1);
    noise.put(b, b, stepS);
    noise.putPair(r, v, (square * e3 * e3) / 2);
    noise.putPair(r, a, square * (e3 * e2 - e2e2));
    noise.putPair(v, a, square * e1e2);
    noise.putPair(r, b, drive * e4);
    noise.putPair(v, b, drive * e3);
    noise.putPair(a, b, drive * e2);
  }
}
