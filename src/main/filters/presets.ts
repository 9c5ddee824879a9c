import type { PresetInfo } from '@shared/api';

/** The study's cases, by its own numbers. */
export const PRESETS: readonly PresetInfo[] = [
  { name: 'case-1', filter: 'adr:qa=0.225,beta=0.05', description: 'Tuned for turns' },
  { name: 'case-2', filter: 'adr:qa=0.375,beta=1', description: 'Tuned for cruise in rough air' },
  { name: 'case-3', filter: 'adr:qa=0.01875,beta=0.05', description: 'Weak, slow manoeuvres' },
  { name: 'case-4', filter: 'adr:qa=4.5,beta=1', description: 'Strong, brief manoeuvres' },
  { name: 'case-7', filter: 'adr:qa=0.18,beta=0', description: 'Acceleration as a random walk' },
  { name: 'case-8', filter: 'adr:qa=18,beta=0', description: 'Case 7, with 100 times the noise' },
  {
    name: 'case-20',
    filter: 'aidala-davis:qa=0.375,beta=1,gamma=0.707,sMax=10',
    description: 'Case 2, adaptive',
  },
  {
    name: 'case-21',
    filter: 'aidala-davis:qa=0.01875,beta=0.05,gamma=0.707,sMax=1000',
    description: 'Case 3, adaptive: the study’s choice',
  },
];

export const DEFAULT_FILTERS: readonly string[] = ['case-1', 'case-21'];
