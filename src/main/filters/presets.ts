import type { PresetInfo } from '@shared/api';

/** These are the study's 21 cases, in order. */
const CASES: [filter: string, description: string][] = [
  ['adr:qa=0.225,beta=0.05', 'Tuned for turns'],
  ['adr:qa=0.375,beta=1', 'Tuned for cruise in rough air'],
  ['adr:qa=0.01875,beta=0.05', 'Weak, slow manoeuvres'],
  ['adr:qa=4.5,beta=1', 'Strong, brief manoeuvres'],
  ['vdr:qv=2.8125', 'No acceleration states'],
  ['vdr:qv=281.25', 'Case 5, with 100 times the noise'],
  ['adr:qa=0.18,beta=0', 'Acceleration as a random walk'],
  ['adr:qa=18,beta=0', 'Case 7, with 100 times the noise'],
  ['beta-estimator:qa=0.225,beta=0.05,qBeta=0.0001', 'Case 1, estimating β'],
  ['beta-estimator:qa=0.375,beta=1,qBeta=0.0001', 'Case 2, estimating β'],
  ['beta-estimator:qa=0.01875,beta=0.05,qBeta=0.0001', 'Case 3, estimating β'],
  ['beta-estimator:qa=4.5,beta=1,qBeta=0.0001', 'Case 4, estimating β'],
  ['beta-estimator:qa=1.8,beta=0,qBeta=0.0001', 'A random walk, estimating β'],
  ['q-estimator:qa=0.225,beta=0.05,wa=1', 'Case 1, estimating every noise'],
  ['q-estimator:qa=1.8,beta=0,wa=10', 'A random walk, estimating every noise'],
  ['q-estimator:qa=0.225,beta=0.05,wa=1,wAltimeter=0.1', 'Case 14, with a looser altimeter'],
  ['q-estimator:noises=motion,qa=0.225,beta=0.05,wa=1', 'Case 1, estimating qa'],
  ['q-estimator:noises=motion,qa=0.01875,beta=0.05,wa=10', 'Case 3, estimating qa'],
  ['q-estimator:noises=motion,qa=1.8,beta=0,wa=10', 'A random walk, estimating qa'],
  ['aidala-davis:qa=0.375,beta=1,gamma=0.707,sMax=10', 'Case 2, adaptive'],
  [
    'aidala-davis:qa=0.01875,beta=0.05,gamma=0.707,sMax=1000',
    'Case 3, adaptive: the study’s choice',
  ],
];

export const PRESETS: readonly PresetInfo[] = CASES.map(([filter, description], i) => ({
  name: `case-${i + 1}`,
  filter,
  description,
}));

export const DEFAULT_SOLVE_FILTERS: readonly string[] = ['least-squares', 'imm', 'smoother'];
export const DEFAULT_FILTERS: readonly string[] = ['case-21', 'imm', 'smoother'];
