import type { FilterCatalog } from '@shared/api';
import { InputError, quote } from '@shared/errors';
import { describeChoices, describeFields } from '@shared/fields';
import { splitFilter } from '@shared/filterText';
import { ageWeighting, aidalaDavis, noiseWeighting, qEstimator } from './families/adaptive';
import { imm, smoother } from './families/imm';
import { leastSquares } from './families/leastSquares';
import { adr, betaEstimator, vdr } from './families/motions';
import type { FilterFamily, Solver } from './family';
import { DEFAULT_FILTERS, PRESETS } from './presets';

const FAMILIES: readonly FilterFamily[] = [
  adr,
  vdr,
  betaEstimator,
  qEstimator,
  ageWeighting,
  noiseWeighting,
  aidalaDavis,
  leastSquares,
  imm,
  smoother,
];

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

/** Reads a preset or a family, either with parameters: `case-21`, `adr:qa=0.225,beta=0.05`. */
export function parseFilter(text: string): Solver {
  const asked = splitFilter(text);
  const preset = PRESETS.find(({ name }) => name === asked.name);
  const base = splitFilter(preset?.filter ?? asked.name);
  const family = FAMILIES.find(({ name }) => name === base.name);
  if (!family) {
    const names = [`case-1 to case-${PRESETS.length}`, ...FAMILIES.map(({ name }) => name)].join(
      ', ',
    );
    throw new InputError(`filter must be one of ${names}; got ${quote(asked.name)}`);
  }
  return family.configure(asked.parameters, base.parameters);
}
