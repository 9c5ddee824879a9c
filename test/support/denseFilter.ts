/**
 * The study's 12-state filter as a textbook would write it: dense matrices, Φ and Γ from the matrix
 * exponential, the Joseph update, and the printed rule for the Aidala-Davis weight. It shares with
 * the product only the frame and the measurement model, which have tests of their own.
 */
import { Matrix } from 'ml-matrix';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { MeasurementKind, type Recording } from '@shared/run/receiver';
import { MeasurementModel } from '../../src/main/filters/models/measurementModel';
import { ReceiverBiases } from '../../src/main/filters/models/receiverBiases';

const N = 12;
const [ALTIMETER, CLOCK, DRIFT] = [9, 10, 11];

function exponential(a: Matrix): Matrix {
  const squarings = 6;
  const small = Matrix.div(a, 2 ** squarings);
  let term = Matrix.eye(a.rows);
  let sum = term.clone();
  for (let k = 1; k < 20; k++) {
    term = term.mmul(small).div(k);
    sum.add(term);
  }
  for (let i = 0; i < squarings; i++) sum = sum.mmul(sum);
  return sum;
}

/** Van Loan's method. */
function discretize(a: Matrix, densities: Record<number, number>, dt: number) {
  const q = Matrix.diag(Array.from({ length: N }, (_, i) => densities[i] ?? 0));
  const block = Matrix.zeros(2 * N, 2 * N)
    .setSubMatrix(Matrix.mul(a, -1), 0, 0)
    .setSubMatrix(q, 0, N)
    .setSubMatrix(a.transpose(), N, N);
  const result = exponential(block.mul(dt));
  const phi = result.subMatrix(N, 2 * N - 1, N, 2 * N - 1).transpose();
  return { phi, gamma: phi.mmul(result.subMatrix(0, N - 1, N, 2 * N - 1)) };
}

function dynamics(betaAircraft: number, betaAltimeter: number, betaDrift: number): Matrix {
  const a = Matrix.zeros(N, N);
  for (let i = 0; i < 6; i++) a.set(i, i + 3, 1);
  for (let i = 6; i < 9; i++) a.set(i, i, -betaAircraft);
  return a
    .set(ALTIMETER, ALTIMETER, -betaAltimeter)
    .set(CLOCK, DRIFT, 1)
    .set(DRIFT, DRIFT, -betaDrift);
}

interface Terms {
  p: Matrix;
  /** The last step's. */
  gamma: Matrix;
  h: Matrix;
  r: number;
  residual: number;
  isRate: boolean;
}

export interface DenseSettings {
  qa: number;
  beta: number;
  adaptive?: { gamma: number; sMax: number };
  /** The other rules, each as its printed equation. They give the P that the update uses. */
  reweigh?: (terms: Terms) => Matrix;
  /** The standard filter of 4.6.1, in place of the extended one. */
  rectifyEveryS?: number;
  /** For a smoother: P before and after each epoch's updates, and their sum. */
  onEpoch?: (step: { phi: Matrix; prior: Matrix; posterior: Matrix; correction: Matrix }) => void;
}

/** For evenly spaced epochs. */
export function denseFilter(recording: Recording, settings: DenseSettings) {
  const { qa, beta, adaptive, reweigh, rectifyEveryS, onEpoch } = settings;
  const { timeS, measurements, initialEstimate: start } = recording;
  const dt = timeS[1] - timeS[0];
  const a = dynamics(beta, 1 / 500, 1 / 1800);
  const { phi, gamma: gammaAircraft } = discretize(a, { 6: qa, 7: qa, 8: qa }, dt);
  const gammaClock = discretize(a, { [CLOCK]: 7.2e-4, [DRIFT]: 1e-4 }, dt).gamma;
  const gammaUnitAltimeter = discretize(a, { [ALTIMETER]: 1 }, dt).gamma;
  const phiMean = exponential(dynamics(0, 0, 0).mul(dt));

  const { latRad, lonRad, heightM } = start.position;
  const frame = new LevelFrame(recording.earth).place(latRad, lonRad, heightM);
  const { x: vn, y: ve, z: vd } = start.velocityNedMps;
  const state = Float64Array.of(
    0,
    0,
    0,
    vn,
    ve,
    vd,
    0,
    0,
    0,
    0,
    start.clockBiasM,
    start.clockDriftMps,
  );
  const model = new MeasurementModel(
    recording,
    { frame, state, holdsNorth: true },
    new ReceiverBiases(ALTIMETER),
  );
  const sigmas = [
    [start.horizontalSigmaM, start.horizontalSigmaM, start.verticalSigmaM],
    Array(3).fill(start.velocitySigmaMps),
    Array(3).fill(start.accelerationSigmaMps2),
    [start.altimeterBiasSigmaM, start.clockBiasSigmaM, start.clockDriftSigmaMps],
  ];
  let p = Matrix.diag(sigmas.flat().map((sigma) => sigma * sigma));
  let gamma = Matrix.zeros(N, N);
  let perturbation = Matrix.zeros(N, 1);
  let rectifiedAtS = 0;
  let index = 0;

  function setState(x: Matrix) {
    state.set(x.to1DArray());
    frame.moveHoldingNorth(state[0], state[1], state[2]);
    state.fill(0, 0, 3);
  }

  function predict() {
    const qAltimeter = (2 / 500) * (2.7 ** 2 + (0.0035 * frame.heightM) ** 2);
    gamma = Matrix.mul(gammaUnitAltimeter, qAltimeter).add(gammaAircraft).add(gammaClock);
    p = phi.mmul(p).mmul(phi.transpose()).add(gamma);
    setState(phiMean.mmul(Matrix.columnVector(state)));
    if (rectifyEveryS) perturbation = phi.mmul(perturbation);
  }

  function update(epoch: number, measurement: number) {
    const observed = model.observe(epoch, measurement);
    const { partials, noiseVariance } = observed;
    const h = Matrix.rowVector(partials.values);
    const residual = observed.residual - (rectifyEveryS ? h.dot(perturbation) : 0);
    const isRate = measurements.kind[measurement] === MeasurementKind.rangeRate;
    const variance = () => h.mmul(p).mmul(h.transpose()).get(0, 0) + noiseVariance;

    if (adaptive) {
      index = adaptive.gamma * index + (residual ** 2 / variance() - 1) / 2;
      const leastIndex = -1 / (2 * (1 - adaptive.gamma));
      const weight = Math.min(adaptive.sMax, Math.exp((Math.log(0.1) / leastIndex) * index));
      if (epoch > 0) p.add(Matrix.mul(gammaAircraft, isRate ? weight : weight - 1));
    }
    if (reweigh) p = reweigh({ p, gamma, h, r: noiseVariance, residual, isRate });
    const k = p.mmul(h.transpose()).div(variance());
    const kept = Matrix.eye(N).sub(k.mmul(h));
    p = kept.mmul(p).mmul(kept.transpose()).add(k.mmul(k.transpose()).mul(noiseVariance));
    const correction = k.mul(residual);
    if (rectifyEveryS) perturbation.add(correction);
    else setState(Matrix.columnVector(state).add(correction));
    return correction;
  }

  /** The standard filter's estimate, which becomes its nominal path when that is due. */
  function reportStandard(nowS: number) {
    const nominal = { state: state.slice(), frame: new LevelFrame(recording.earth).copy(frame) };
    setState(Matrix.columnVector(state).add(perturbation));
    const estimate = report();
    if (nowS - rectifiedAtS >= rectifyEveryS) {
      rectifiedAtS = nowS;
      perturbation = Matrix.zeros(N, 1);
    } else {
      state.set(nominal.state);
      frame.copy(nominal.frame);
    }
    return estimate;
  }

  function report() {
    const [cos, sin] = [Math.cos(frame.wanderRad), Math.sin(frame.wanderRad)];
    const toNed = new Matrix([
      [cos, -sin, 0],
      [sin, cos, 0],
      [0, 0, 1],
    ]);
    const block = (i: number) =>
      toNed.mmul(p.subMatrix(i, i + 2, i, i + 2)).mmul(toNed.transpose());
    return {
      position: { latRad: frame.latRad, lonRad: frame.lonRad, heightM: frame.heightM },
      velocityNed: toNed.mmul(Matrix.columnVector(state.slice(3, 6))).to1DArray(),
      biases: Array.from(state.slice(ALTIMETER)),
      biasSigmas: p.diag().slice(ALTIMETER).map(Math.sqrt),
      positionCovariance: block(0),
      velocityCovariance: block(3),
    };
  }

  return Array.from(timeS, (nowS, epoch) => {
    if (epoch > 0) predict();
    const prior = p;
    const corrections: Matrix[] = [];
    for (let m = measurements.firstOfEpoch[epoch]; m < measurements.firstOfEpoch[epoch + 1]; m++) {
      if (!Number.isNaN(measurements.value[m])) corrections.push(update(epoch, m));
    }
    onEpoch?.({
      phi,
      prior,
      posterior: p,
      correction: corrections.reduce((sum, each) => sum.add(each), Matrix.zeros(N, 1)),
    });
    return rectifyEveryS ? reportStandard(nowS) : report();
  });
}
