/** The study's diagnostics rules, each over any of its motion models. */
import { choice, group, onlyWhen, quantity } from '@shared/fields';
import { AgeWeightingRule } from '../adaptation/ageWeightingRule';
import { AidalaDavisRule } from '../adaptation/aidalaDavisRule';
import { NoiseWeightingRule } from '../adaptation/noiseWeightingRule';
import { QEstimatorRule } from '../adaptation/qEstimatorRule';
import { defineFamily } from '../family';
import { motionFields, adaptiveDesign } from './motions';

const WALKS = [0, 1e6] as const;
const withBiases = { choice: 'noises', words: ['all'] };

export const qEstimator = defineFamily({
  name: 'q-estimator',
  description: 'FilterOutput the process noise from the squared residuals',
  parameters: group({
    noises: choice(['all', 'motion'], 'Which noises are estimated'),
    wa: quantity(1, '', WALKS, 'Variance that each axis’s qa or qv gains a measurement'),
    wAltimeter: onlyWhen(withBiases, quantity(1e-3, 'm⁴/s²', WALKS, 'The same for the altimeter')),
    wClockBias: onlyWhen(withBiases, quantity(1e-5, 'm⁴/s²', WALKS, 'The same for clock bias')),
    wClockDrift: onlyWhen(withBiases, quantity(1e-6, 'm⁴/s⁶', WALKS, 'The same for clock drift')),
    ...motionFields(0.225),
  }),
  make: (input, settings) =>
    adaptiveDesign(input, settings, (parts) => new QEstimatorRule(settings, parts)),
});

export const ageWeighting = defineFamily({
  name: 'age-weighting',
  description: 'Forgets faster after a large residual',
  parameters: group({
    mode: choice(['all', 'no-rates'], 'Which measurements age the covariance'),
    sMax: quantity(1.2, '', [1, 10], 'Greatest factor on the covariance'),
    ...motionFields(0.225),
  }),
  make: (input, settings) =>
    adaptiveDesign(input, settings, (parts) => new AgeWeightingRule(settings, parts)),
});

export const noiseWeighting = defineFamily({
  name: 'noise-weighting',
  description: 'Weights each step’s process noise by that step’s residual',
  parameters: group({
    sMax: quantity(10, '', [1, 1e9], 'Greatest weight of the process noise'),
    ...motionFields(0.01875),
  }),
  make: (input, settings) =>
    adaptiveDesign(input, settings, (parts) => new NoiseWeightingRule(settings, parts)),
});

export const aidalaDavis = defineFamily({
  name: 'aidala-davis',
  description: 'Weights the process noise by a fading index of the recent residuals',
  parameters: group({
    gamma: quantity(0.707, '', [0, 0.999], 'Memory of the performance index'),
    sMin: quantity(0.1, '', [1e-6, 1], 'Least weight of the process noise'),
    sMax: quantity(1000, '', [1, 1e9], 'Greatest weight of the process noise'),
    ...motionFields(0.01875),
  }),
  make: (input, settings) =>
    adaptiveDesign(input, settings, (parts) => new AidalaDavisRule(settings, parts)),
});
