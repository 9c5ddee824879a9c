/** The study's motion models, each a family, and the parameters by which a rule chooses one. */
import type * as z from 'zod';
import { choice, group, onlyWhen, quantity, quantityOr, requiredQuantity } from '@shared/fields';
import type { FilterInput } from '../filterInput';
import { defineFamily } from '../family';
import { AccelerationMotion } from '../models/accelerationMotion';
import { BetaMotion } from '../models/betaMotion';
import { VelocityMotion } from '../models/velocityMotion';
import type { Adaptable } from '../adaptation/adaptable';
import { ReceiverBiases } from '../models/receiverBiases';
import { ACCELERATION, type AdaptationRule, type Motion } from '../parts';
import type { FilterDesign } from '../sequentialFilter';

const qa = (defaultValue: number): z.ZodDefault<z.ZodNumber> =>
  quantity(defaultValue, 'm²/s⁵', [0, 1e6], 'Spectral density of the acceleration noise');
const qv = (defaultValue: number): z.ZodDefault<z.ZodNumber> =>
  quantity(defaultValue, 'm²/s³', [0, 1e6], 'Spectral density of the velocity noise');
const beta = quantity(0.05, '1/s', [0, 100], 'Inverse correlation time of the acceleration');
const variance = requiredQuantity('m²/s⁴', [0, 5000], 'Manoeuvre variance, in place of qa')
  .optional()
  .meta({ insteadOf: 'qa' });
const tau = requiredQuantity('s', [0.01, 1e6], 'Correlation time, in place of beta')
  .optional()
  .meta({ insteadOf: 'beta' });
const qBeta = quantity(1e-4, '1/s³', [0, 1], 'Spectral density of the noise on β');
const rectify = quantityOr(
  'never',
  0,
  's',
  [0, 1e6],
  'Time between rectifications of the nominal path; 0 is the extended filter',
);

export const gyro = choice(['use', 'ignore'], 'What to do with a gyro, if there is one');

const common = { rectify, gyro };
const accelerationFields = { qa: qa(0.225), beta, variance, tau };
const MOTIONS = ['adr', 'vdr', 'beta-estimator'] as const;

const withAcceleration = { choice: 'motion', words: ['adr', 'beta-estimator'] };
const anyMotion = group({
  motion: choice(MOTIONS, 'Motion model'),
  qa: onlyWhen(withAcceleration, qa(0.225)),
  beta: onlyWhen(withAcceleration, beta),
  variance: onlyWhen(withAcceleration, variance),
  tau: onlyWhen(withAcceleration, tau),
  qBeta: onlyWhen({ choice: 'motion', words: ['beta-estimator'] }, qBeta),
  qv: onlyWhen({ choice: 'motion', words: ['vdr'] }, qv(2.8125)),
  ...common,
}).shape;

type Adapter = (parts: Adaptable) => AdaptationRule;
type MotionSettings = z.output<z.ZodObject<typeof anyMotion>>;
type AccelerationSettings = Pick<MotionSettings, keyof typeof accelerationFields>;

/** The fields of a family that works with any motion, with that family's default for qa. */
export function motionFields(defaultQa: number): typeof anyMotion {
  return { ...anyMotion, qa: onlyWhen(withAcceleration, qa(defaultQa)) };
}

export function adaptiveDesign(
  input: FilterInput,
  settings: MotionSettings,
  adapt: Adapter,
): FilterDesign {
  return studyDesign(input, motionOf(settings), settings, adapt);
}

function motionOf(settings: MotionSettings): Motion {
  switch (settings.motion) {
    case 'adr':
      return new AccelerationMotion(...densityAndBeta(settings));
    case 'vdr':
      return new VelocityMotion(settings.qv);
    case 'beta-estimator':
      return new BetaMotion(...densityAndBeta(settings), settings.qBeta);
  }
}

/** β = 1/τ, and q_a = 2βσ². */
function densityAndBeta(settings: AccelerationSettings): [number, number] {
  const betaPerS = settings.tau === undefined ? settings.beta : 1 / settings.tau;
  const density = settings.variance === undefined ? settings.qa : 2 * betaPerS * settings.variance;
  return [density, betaPerS];
}

function studyDesign(
  input: FilterInput,
  motion: Motion,
  settings: Pick<MotionSettings, keyof typeof common>,
  adapt?: Adapter,
): FilterDesign {
  const rectifyEveryS = settings.rectify === 'never' ? Infinity : settings.rectify;
  const biases = new ReceiverBiases(motion.size, input.errorSigmas && input.dataSheet);
  const rule = adapt?.({ motion, biases, epochs: input.timeS.length });
  // A rate of turn says nothing to a motion with no acceleration.
  const usesGyro = settings.gyro === 'use' && motion.size > ACCELERATION;
  return { motion, errors: biases, rule, rectifyEveryS, usesGyro, holdsNorth: true };
}

export const adr = defineFamily({
  name: 'adr',
  description: 'Acceleration dead reckoning: 12 states, fixed process noise',
  parameters: group({ ...accelerationFields, ...common }),
  make: (input, settings) =>
    studyDesign(input, new AccelerationMotion(...densityAndBeta(settings)), settings),
});

export const vdr = defineFamily({
  name: 'vdr',
  description: 'Velocity dead reckoning: 9 states, fixed process noise',
  parameters: group({ qv: qv(2.8125), ...common }),
  make: (input, settings) => studyDesign(input, new VelocityMotion(settings.qv), settings),
});

export const betaEstimator = defineFamily({
  name: 'beta-estimator',
  description: 'adr that also estimates each axis’s β: 15 states',
  parameters: group({ ...accelerationFields, qBeta, ...common }),
  make(input, settings) {
    const motion = new BetaMotion(...densityAndBeta(settings), settings.qBeta);
    return studyDesign(input, motion, settings);
  },
});
