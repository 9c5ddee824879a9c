/** The list of all filters, which the command line, the window and `solverFor` share. */
import type { FilterCatalog } from '@shared/api';
import { describeChoices, describeFields } from '@shared/fields';
import { runEstimator } from './estimator';
import { imm, smoother } from './families/imm';
import { STUDY_FAMILIES } from './families/study';
import { configureFilter, type ConfiguredFilter, type FilterFamily } from './family';
import type { FilterOutput } from './filterOutput';
import { KalmanFilter, type KalmanDesign } from './kalman/kalmanFilter';
import { leastSquares } from './leastSquares/leastSquaresFilter';
import { DEFAULT_FILTERS, PRESETS } from './presets';

const FAMILIES: readonly FilterFamily<FilterOutput>[] = [
  imm,
  smoother,
  leastSquares,
  ...STUDY_FAMILIES.map(runAsKalmanFilter),
];

function runAsKalmanFilter(family: FilterFamily<KalmanDesign>): FilterFamily<FilterOutput> {
  return {
    ...family,
    configure(given, preset) {
      const design = family.configure(given, preset);
      return (input) => runEstimator(input, new KalmanFilter(input, design(input)));
    },
  };
}

export function filterCatalog(): FilterCatalog {
  return {
    families: FAMILIES.map(({ name, description, parameters }) => ({
      name,
      description,
      choices: describeChoices(parameters),
      parameters: describeFields(parameters),
    })),
    presets: [...PRESETS],
    defaults: [...DEFAULT_FILTERS],
  };
}

/** Throws an `InputError` if the text does not name a filter with valid parameters. */
export function parseFilter(text: string): ConfiguredFilter<FilterOutput> {
  return configureFilter(text, FAMILIES);
}
