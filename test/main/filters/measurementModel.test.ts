import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { LevelFrame } from '@shared/geodesy/levelFrame';
import { MeasurementKind, type FilterInput } from '../../../src/main/filters/filterInput';
import { MeasurementModel } from '../../../src/main/filters/models/measurementModel';
import { StudyErrors } from '../../../src/main/filters/models/studyErrors';
import { simulate } from '../../../src/main/sim/simulate';
import { inputOf } from '../../support/filters';
import { DEG, expectWithin, range } from '../../support/maths';
import { PERFECT, study } from '../../support/scenarios';

function linearize(
  input: FilterInput,
  position: number[],
  x: number[],
  epoch: number,
  index: number,
) {
  const frame = new LevelFrame(input.earth).place(position[0], position[1], position[2]);
  frame.moveHoldingNorth(x[0], x[1], x[2]);
  const model = new MeasurementModel(
    input,
    { frame, state: Float64Array.from(x), holdsNorth: true },
    new StudyErrors(9),
  );
  return model.linearize(epoch, index);
}

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

// Each kind has a tolerance for the position and one for the other states.
// H leaves out how light time changes, a share of
// about v/c, and the tilt term uses one radius for both axes.
const TOLERANCES = {
  [MeasurementKind.pseudorange]: [2e-5, 1e-7],
  [MeasurementKind.pseudorangeRate]: [4e-7, 1e-9],
  [MeasurementKind.altitude]: [1e-9, 1e-9],
};

test('the Jacobian agrees with numerical derivatives, anywhere on Earth and at any velocity', () => {
  const input = inputOf(simulate(study(...PERFECT, 'untilS=10')));
  const { firstOfEpoch, kind } = input.measurements;
  const speed = between(-300, 300);
  const positions = fc.tuple(
    between(-90 * DEG, 90 * DEG),
    between(-3.14, 3.14),
    between(0, 12_000),
  );

  const property = fc.property(
    positions,
    fc.tuple(speed, speed, speed),
    fc.nat(3),
    (position, velocity, epoch) => {
      const x = [0, 0, 0, ...velocity, 1, -1, 0.5, 10, 60, 0.3];
      for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
        const { jacobian } = linearize(input, position, x, epoch, index);
        const h = jacobian.values.slice();

        for (const state of range(0, 11)) {
          const residualAt = (change: number) =>
            linearize(input, position, x.with(state, x[state] + change), epoch, index)
              .prefitResidual;
          const slope = (residualAt(-1) - residualAt(1)) / 2;
          expectWithin(
            h[state],
            slope,
            TOLERANCES[kind[index]][state < 3 ? 0 : 1],
            `H[${state}] of kind ${kind[index]}`,
          );
        }
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('H leaves out the troposphere’s thinning with height, as the study’s does', () => {
  const input = inputOf(simulate(study('untilS=10', 'ionosphere.meanDelayNs=0')));
  const x = Array(12).fill(0);
  const at = (downM: number) =>
    linearize(input, [40.4 * DEG, -74 * DEG, 0], x.with(2, downM), 0, 0);
  const slope = (at(-1).prefitResidual - at(1).prefitResidual) / 2;
  // Satellite 1 at 11.6° has 11.6 m of troposphere, and the scale height is 7620 m.
  expectWithin(slope - at(0).jacobian.values[2], 11.6 / 7620, 5e-5);
});

test('at the true state, with the mean atmosphere and straight-line clocks, no residual is left', () => {
  const assumed = [
    'ionosphere.meanDelayNs=40',
    'troposphere.meanRefractivity=325',
    'satelliteClocks.driftNsps=2',
    'receiverClock={}',
    'altimeter.seaLevelBiasM=10',
  ];
  const simulation = simulate(study(...PERFECT, ...assumed));
  const input = inputOf(simulation);
  const { track, channels } = simulation.truth;
  const truth = { ...track, ...Object.fromEntries(channels.map(({ id, values }) => [id, values])) };
  const { firstOfEpoch } = input.measurements;
  input.timeS.forEach((_, epoch) => {
    const at = (...names: string[]) => names.map((name) => truth[name][epoch]);
    const velocity = at('velocityNorthMps', 'velocityEastMps', 'velocityDownMps');
    const x = [
      0,
      0,
      0,
      ...velocity,
      0,
      0,
      0,
      ...at('altimeterBiasM', 'clockBiasM', 'clockDriftMps'),
    ];
    for (let index = firstOfEpoch[epoch]; index < firstOfEpoch[epoch + 1]; index++) {
      const { prefitResidual } = linearize(
        input,
        at('latRad', 'lonRad', 'heightM'),
        x,
        epoch,
        index,
      );
      expect(Math.abs(prefitResidual)).toBeLessThan(1e-6);
    }
  });
});

test('the assumed variances are those of Table 5.3', () => {
  const input = inputOf(simulate(study('untilS=10')));
  const varianceOf = (heightM: number, epoch: number, index: number) =>
    linearize(input, [40.4 * DEG, -74 * DEG, heightM], Array(12).fill(0), epoch, index)
      .noiseVariance;
  expectWithin(varianceOf(0, 2, 4), 25 + 6.25 / Math.sin(57 * DEG) ** 2, 0.02);
  expect(varianceOf(0, 2, 5)).toBe(0.01);
  expect(varianceOf(10_000, 3, 6)).toBe(500);
});
