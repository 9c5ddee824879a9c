import type { FilterCatalog } from '@shared/api';
import { describeChoices, describeFields } from '@shared/fields';
import { configureFilter } from './configureFilter';
import { imm, smoother } from './families/imm';
import { leastSquares } from './families/leastSquares';
import { STUDY_FAMILIES } from './families/study';
import type { FilterFamily, Maker } from './family';
import { DEFAULT_FILTERS, PRESETS } from './presets';
import { SequentialFilter, type FilterDesign } from './sequentialFilter';
import type { FilterOutput } from './solutionWriter';

const FAMILIES: readonly FilterFamily<FilterOutput>[] = [
  imm,
  smoother,
  leastSquares,
  ...STUDY_FAMILIES.map(runSequentially),
];

function runSequentially(family: FilterFamily<FilterDesign>): FilterFamily<FilterOutput> {
  return {
    ...family,
    configure(asked, preset) {
      const design = family.configure(asked, preset);
      return (input) => new SequentialFilter(input, design(input)).solve();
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

export function parseFilter(text: string): Maker<FilterOutput> {
  return configureFilter(text, FAMILIES);
}
