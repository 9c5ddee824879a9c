import { test } from 'vitest';
import { MeasurementKind } from '../../../src/main/filters/filterInput';
import { modesOf } from '../../../src/main/filters/imm/modes';
import { SparseMatrix } from '../../../src/main/filters/kalman/sparse';
import { CorrelatedErrors } from '../../../src/main/filters/models/correlatedErrors';
import { SecondOrderGaussMarkov } from '../../../src/main/filters/models/gaussMarkov';
import { ModeMotion } from '../../../src/main/filters/models/modeMotion';
import { StateSpaceModel } from '../../../src/main/filters/models/stateSpaceModel';
import { simulate } from '../../../src/main/sim/simulate';
import { inputOf } from '../../support/filters';
import { expectShare, expectWithin, integrate, range } from '../../support/maths';
import { study } from '../../support/scenarios';

const input = inputOf(
  simulate(study('untilS=10', 'gyro={}', 'receiver={"satelliteLossRate":0,"altimeterLossRate":0}')),
);
const [, , manoeuvre] = modesOf({ qv: 1e-5, qa: 0.1, cruiseTime: 1000 });

/** The model is in a climbing turn, with no error state at zero. One state is then moved by `change`. */
function modelWith(state: number, change: number) {
  const motion = new ModeMotion(() => manoeuvre);
  const errors = new CorrelatedErrors(input, motion.size, new Map());
  const model = new StateSpaceModel(input, { motion, errors, usesGyro: true, holdsNorth: false });
  const flying = [0, 0, -3000, 150, -90, -8, 2, 4, 0.5];
  model.nominal.add(range(0, model.size - 1).map((i) => flying[i] ?? Math.sin(i)));
  model.nominal.add(range(0, model.size - 1).map((i) => (i === state ? change : 0)));
  return model;
}

// H leaves out how the ionosphere's slant changes with height, a tenth of the troposphere's slope.
const TOLERANCES = {
  [MeasurementKind.pseudorange]: 1e-4,
  [MeasurementKind.pseudorangeRate]: 4e-7,
  [MeasurementKind.altitude]: 1e-9,
  [MeasurementKind.turnRate]: 1e-8,
};

test('H agrees with numerical derivatives, for every state and kind of measurement', () => {
  const { firstOfEpoch, kind } = input.measurements;
  const { size } = modelWith(0, 0);
  for (const epoch of range(0, 3)) {
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      const h = modelWith(0, 0).linearize(epoch, index).jacobian.values;
      for (const state of range(0, size - 1)) {
        const residualAt = (change: number) =>
          modelWith(state, change).linearize(epoch, index).prefitResidual;
        const slope = (residualAt(-0.5) - residualAt(0.5)) / 1;
        expectWithin(
          h[state],
          slope,
          TOLERANCES[kind[index]],
          `H[${state}] of kind ${kind[index]}`,
        );
      }
    }
  }
});

test('Φ of the error states is the derivative of their prediction', () => {
  const predicted = (state: number, change: number) => {
    const model = modelWith(state, change);
    model.predictSensors(1);
    return model.prediction;
  };
  const { state: base, transition } = predicted(0, 0);
  for (const column of range(9, base.length - 1)) {
    const expected = predicted(column, 1).state.map((value, row) => value - base[row]);
    const actual = new Float64Array(base.length);
    for (let i = 0; i < transition.count; i++) {
      if (transition.columns[i] === column) actual[transition.rows[i]] = transition.values[i];
    }
    actual.forEach((value, row) => expectWithin(value, expected[row], 1e-9, `Φ ${row} ${column}`));
  }
});

test.each([1.25, 900])(
  'a satellite’s error over %s s agrees with its differential equation',
  (stepS) => {
    const [omega, zeta] = [9e-4, 0.4];
    const swing = omega * Math.sqrt(1 - zeta ** 2);
    const x = (t: number) => (Math.exp(-zeta * omega * t) * Math.sin(swing * t)) / swing;
    const v = (t: number) => (x(t + 0.01) - x(t - 0.01)) / 0.02;
    expectWithin(
      (v(500.5) - v(499.5)) / 1,
      -(omega ** 2) * x(500) - 2 * zeta * omega * v(500),
      1e-9,
    );

    const [transition, noise] = [new SparseMatrix(2), new SparseMatrix(2)];
    const state = Float64Array.of(0, 1);
    new SecondOrderGaussMarkov(omega, zeta)
      .over(stepS)
      .predict({ state, transition } as never, noise, 0);
    expectShare(state[0], x(stepS), 1e-9);
    expectShare(state[1], v(stepS), 1e-7);
    // The density that keeps the variance at 1.
    const gamma = (f: typeof x, g: typeof x) =>
      4 * zeta * omega ** 3 * integrate((t) => f(t) * g(t), 0, stepS);
    [gamma(x, x), gamma(v, v), gamma(x, v)].forEach((each, i) =>
      expectShare(noise.values[i], each, 1e-5),
    );
  },
);
