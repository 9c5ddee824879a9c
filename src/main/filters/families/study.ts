import type { FilterFamily } from '../family';
import type { FilterDesign } from '../sequentialFilter';
import { ageWeighting, aidalaDavis, noiseWeighting, qEstimator } from './adaptive';
import { adr, betaEstimator, vdr } from './motions';

/** The study's sequential filters, as designs that can be either run or smoothed. */
export const STUDY_FAMILIES: readonly FilterFamily<FilterDesign>[] = [
  adr,
  vdr,
  betaEstimator,
  qEstimator,
  ageWeighting,
  noiseWeighting,
  aidalaDavis,
];
