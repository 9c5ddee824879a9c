/**
 * The study's 12-state filter as a textbook would write it: dense matrices, Φ and Q from the matrix
 * exponential, the Joseph update, and the printed rule for the Aidala-Davis weight. It shares with
 * the product only the frame and the measurement model, which have tests of their own.
 */
import { Matrix } from 'ml-matrix';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { MeasurementKind, type FilterInput } from '../../src/main/filters/filterInput';
import { MeasurementModel } from '../../src/main/filters/models/measurementModel';
import { StudyErrors } from '../../src/main/filters/models/studyErrors';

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

/** Gives Φ and Q by Van Loan's method. */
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
  /** This is the process noise of the last step. */
  gamma: Matrix;
  h: Matrix;
  r: number;
  innovation: number;
  isRate: boolean;
}

export interface DenseSettings {
  qa: number;
  beta: number;
  adaptive?: { gamma: number; sMax: number };
  /** This is any other adaptation rule, as its printed equation. It gives the P that the update uses. */
  reweigh?: (terms: Terms) => Matrix;
  /** With this it is the standard filter of section 4.6.1, and not the extended one. */
  rectifyEveryS?: number;
  /** A smoother is told P before and after each epoch's updates, and the sum of their corrections. */
  onEpoch?: (step: { phi: Matrix; prior: Matrix; posterior: Matrix; correction: Matrix }) => void;
}

/** The epochs must be evenly spaced. */
export function denseFilter(input: FilterInput, settings: DenseSettings) {
  const { qa, beta, adaptive, reweigh, rectifyEveryS, onEpoch } = settings;
  const { timeS, measurements, initialEstimate: start } = input;
  const dt = timeS[1] - timeS[0];
  const a = dynamics(beta, 1 / 500, 1 / 1800);
  const { phi, gamma: gammaAircraft } = discretize(a, { 6: qa, 7: qa, 8: qa }, dt);
  const gammaClock = discretize(a, { [CLOCK]: 7.2e-4, [DRIFT]: 1e-4 }, dt).gamma;
  const gammaUnitAltimeter = discretize(a, { [ALTIMETER]: 1 }, dt).gamma;
  const phiMean = exponential(dynamics(0, 0, 0).mul(dt));

  const { latRad, lonRad, heightM } = start.position;
  const frame = new LevelFrame(input.earth).place(latRad, lonRad, heightM);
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
    input,
    { frame, state, holdsNorth: true },
    new StudyErrors(ALTIMETER),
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
    const observed = model.linearize(epoch, measurement);
    const { jacobian, noiseVariance } = observed;
    const h = Matrix.rowVector(jacobian.values);
    const innovation = observed.prefitResidual - (rectifyEveryS ? h.dot(perturbation) : 0);
    const isRate = measurements.kind[measurement] === MeasurementKind.pseudorangeRate;
    const variance = () => h.mmul(p).mmul(h.transpose()).get(0, 0) + noiseVariance;

    if (adaptive) {
      index = adaptive.gamma * index + (innovation ** 2 / variance() - 1) / 2;
      const leastIndex = -1 / (2 * (1 - adaptive.gamma));
      const weight = Math.min(adaptive.sMax, Math.exp((Math.log(0.1) / leastIndex) * index));
      if (epoch > 0) p.add(Matrix.mul(gammaAircraft, isRate ? weight : weight - 1));
    }
    if (reweigh) p = reweigh({ p, gamma, h, r: noiseVariance, innovation, isRate });
    const k = p.mmul(h.transpose()).div(variance());
    const kept = Matrix.eye(N).sub(k.mmul(h));
    p = kept.mmul(p).mmul(kept.transpose()).add(k.mmul(k.transpose()).mul(noiseVariance));
    const correction = k.mul(innovation);
    if (rectifyEveryS) perturbation.add(correction);
    else setState(Matrix.columnVector(state).add(correction));
    return correction;
  }

  /** The standard filter's estimate, which becomes its nominal state when that is due. */
  function reportStandard(nowS: number) {
    const nominal = { state: state.slice(), frame: new LevelFrame(input.earth).copy(frame) };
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
