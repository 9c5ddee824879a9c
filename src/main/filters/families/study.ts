/** The study's Kalman filters: a family for each motion model, and one for each adaptation rule. */
import type * as z from 'zod';
import { choice, group, onlyWhen, quantity, quantityOr, requiredQuantity } from '@shared/fields';
import { defineFamily, type FilterFamily } from '../family';
import type { FilterInput } from '../filterInput';
import {
  AgeWeightingRule,
  AidalaDavisRule,
  NoiseWeightingRule,
  QEstimatorRule,
  type AdaptationRule,
  type AdaptationTarget,
} from '../kalman/adaptation';
import type { KalmanDesign } from '../kalman/kalmanFilter';
import { ACCELERATION, type MotionModel } from '../models/state';
import { StudyErrors } from '../models/studyErrors';
import { AccelerationMotion, BetaMotion, VelocityMotion } from '../models/studyMotion';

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
  'Time between rectifications of the nominal state; 0 is the extended filter',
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

type RuleFactory = (target: AdaptationTarget) => AdaptationRule;
type MotionSettings = z.output<z.ZodObject<typeof anyMotion>>;
type AccelerationSettings = Pick<MotionSettings, keyof typeof accelerationFields>;

/** The fields of a family that works with any motion, with that family's default for qa. */
function motionFields(defaultQa: number): typeof anyMotion {
  return { ...anyMotion, qa: onlyWhen(withAcceleration, qa(defaultQa)) };
}

function adaptiveDesign(
  input: FilterInput,
  settings: MotionSettings,
  adapt: RuleFactory,
): KalmanDesign {
  return studyDesign(input, motionOf(settings), settings, adapt);
}

function motionOf(settings: MotionSettings): MotionModel {
  switch (settings.motion) {
    case 'adr':
      return new AccelerationMotion(...densityAndBeta(settings));
    case 'vdr':
      return new VelocityMotion(settings.qv);
    case 'beta-estimator':
      return new BetaMotion(...densityAndBeta(settings), settings.qBeta);
  }
}

/** A correlation time τ gives β = 1/τ, and a variance σ² gives qa = 2βσ². */
function densityAndBeta(settings: AccelerationSettings): [number, number] {
  const betaPerS = settings.tau === undefined ? settings.beta : 1 / settings.tau;
  const density = settings.variance === undefined ? settings.qa : 2 * betaPerS * settings.variance;
  return [density, betaPerS];
}

function studyDesign(
  input: FilterInput,
  motion: MotionModel,
  settings: Pick<MotionSettings, keyof typeof common>,
  adapt?: RuleFactory,
): KalmanDesign {
  const rectifyEveryS = settings.rectify === 'never' ? Infinity : settings.rectify;
  // Where the observations have their own σs, the study's figures for the clock do not apply either.
  const errors = new StudyErrors(motion.size, input.errorSigmas && input.dataSheet);
  const rule = adapt?.({ motion, errors, epochs: input.timeS.length });
  // A turn rate cannot be related to a state that has no acceleration.
  const usesGyro = settings.gyro === 'use' && motion.size > ACCELERATION;
  return { motion, errors, rule, rectifyEveryS, usesGyro, holdsNorth: true };
}

const adr = defineFamily({
  name: 'adr',
  description: 'Acceleration dead reckoning: 12 states, fixed process noise',
  parameters: group({ ...accelerationFields, ...common }),
  make: (input, settings) =>
    studyDesign(input, new AccelerationMotion(...densityAndBeta(settings)), settings),
});

const vdr = defineFamily({
  name: 'vdr',
  description: 'Velocity dead reckoning: 9 states, fixed process noise',
  parameters: group({ qv: qv(2.8125), ...common }),
  make: (input, settings) => studyDesign(input, new VelocityMotion(settings.qv), settings),
});

const betaEstimator = defineFamily({
  name: 'beta-estimator',
  description: 'adr that also estimates each axis’s β: 15 states',
  parameters: group({ ...accelerationFields, qBeta, ...common }),
  make(input, settings) {
    const motion = new BetaMotion(...densityAndBeta(settings), settings.qBeta);
    return studyDesign(input, motion, settings);
  },
});

const WALKS = [0, 1e6] as const;
const withBiases = { choice: 'noises', words: ['all'] };

const qEstimator = defineFamily({
  name: 'q-estimator',
  description: 'FilterOutput the process noise from the squared innovations',
  parameters: group({
    noises: choice(['all', 'motion'], 'Which noises are estimated'),
    wa: quantity(1, '', WALKS, 'Variance that each axis’s qa or qv gains at each measurement'),
    wAltimeter: onlyWhen(withBiases, quantity(1e-3, 'm⁴/s²', WALKS, 'The same for the altimeter')),
    wClockBias: onlyWhen(withBiases, quantity(1e-5, 'm⁴/s²', WALKS, 'The same for clock bias')),
    wClockDrift: onlyWhen(withBiases, quantity(1e-6, 'm⁴/s⁶', WALKS, 'The same for clock drift')),
    ...motionFields(0.225),
  }),
  make: (input, settings) =>
    adaptiveDesign(input, settings, (target) => new QEstimatorRule(settings, target)),
});

const ageWeighting = defineFamily({
  name: 'age-weighting',
  description: 'Forgets faster after a large innovation',
  parameters: group({
    mode: choice(['all', 'no-rates'], 'Which measurements age the covariance'),
    sMax: quantity(1.2, '', [1, 10], 'Largest factor on the covariance'),
    ...motionFields(0.225),
  }),
  make: (input, settings) =>
    adaptiveDesign(input, settings, (target) => new AgeWeightingRule(settings, target)),
});

const noiseWeighting = defineFamily({
  name: 'noise-weighting',
  description: 'Weights each step’s process noise by that step’s innovation',
  parameters: group({
    sMax: quantity(10, '', [1, 1e9], 'Largest weight of the process noise'),
    ...motionFields(0.01875),
  }),
  make: (input, settings) =>
    adaptiveDesign(input, settings, (target) => new NoiseWeightingRule(settings, target)),
});

const aidalaDavis = defineFamily({
  name: 'aidala-davis',
  description: 'Weights the process noise by a fading index of the recent innovations',
  parameters: group({
    gamma: quantity(0.707, '', [0, 0.999], 'Memory of the performance index'),
    sMin: quantity(0.1, '', [1e-6, 1], 'Smallest weight of the process noise'),
    sMax: quantity(1000, '', [1, 1e9], 'Largest weight of the process noise'),
    ...motionFields(0.01875),
  }),
  make: (input, settings) =>
    adaptiveDesign(input, settings, (target) => new AidalaDavisRule(settings, target)),
});

/** Each gives a design, which can be either run or smoothed. */
export const STUDY_FAMILIES: readonly FilterFamily<KalmanDesign>[] = [
  adr,
  vdr,
  betaEstimator,
  qEstimator,
  ageWeighting,
  noiseWeighting,
  aidalaDavis,
];
