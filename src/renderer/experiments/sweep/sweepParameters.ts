/**
 * Finds the parameters that can change the result of a flight under the chosen filters. Sweeping
 * any other gives a flat line.
 */
import type { FilterCatalog } from '@shared/api';
import { describeFields } from '@shared/fields';
import type { FilterParts } from '@shared/filterText';
import { CONSTELLATIONS } from '@shared/scenario/constellations';
import { scenarioSchema, type Scenario } from '@shared/scenario/scenario';
import { formOf } from '../../fields/filterForm';

/** Something that a sweep can vary. */
export interface SweepParameter {
  path: string;
  description: string;
  unit: string;
  /** A few words on the values that it accepts. */
  accepts: string;
}

function ofNumber(
  field: Omit<SweepParameter, 'accepts'> & { min: number; max: number; word?: string },
): SweepParameter {
  const { min, max, word } = field;
  return { ...field, accepts: `${min} to ${max}${word ? `, or ${word}` : ''}` };
}

/** Fields in lists, such as a waypoint's height, are too many to offer. */
export const SCENARIO_PARAMETERS: SweepParameter[] = [
  {
    path: 'sky',
    description: 'Constellation',
    unit: '',
    accepts: [...CONSTELLATIONS.keys()].join(', '),
  },
  ...describeFields(scenarioSchema)
    .filter(({ path }) => path.includes('.') && !path.split('.').includes('N'))
    .map(ofNumber),
];

/** Gives the parameters that all of the filters have in common. */
export function filterParameters(catalog: FilterCatalog, filters: FilterParts[]): SweepParameter[] {
  const lists = filters.map((filter) => {
    const { choices, fields } = formOf(catalog, filter);
    const worded = choices.map((choice) => ({
      ...choice,
      unit: '',
      accepts: choice.words.join(', '),
    }));
    return [...fields.map(ofNumber), ...worded];
  });
  const isInAll = ({ path }: SweepParameter): boolean =>
    lists.every((list) => list.some((each) => each.path === path));
  return lists.at(0)?.filter(isInAll) ?? [];
}

/**
 * These parameters only shape an error, as a correlation time does, and do nothing while its sizes
 * are all 0.
 */
const SHAPING: [shapes: RegExp, sizes: string[]][] = [
  [/^gusts\.(?!jerkSigma)/, ['gusts.jerkSigmaMps3']],
  [/^satelliteClocks\.correlationTime/, ['satelliteClocks.frequencyNoiseNsps']],
  [/^receiverClock\.correlationTime/, ['receiverClock.frequencyNoiseNsps']],
  [/^ionosphere\.(correlationTime|minDelay|maxDelay)/, ['ionosphere.delaySigmaNs']],
  [/^ionosphere\.scintillationElevation/, ['ionosphere.scintillationNs']],
  [/^troposphere\.(correlationTime|minRefr|maxRefr)/, ['troposphere.refractivitySigma']],
  [/^altimeter\.scaleHeight/, ['altimeter.seaLevelBiasM']],
  [/^altimeter\.heightNoiseScale/, ['altimeter.heightNoiseM']],
  [
    /^altimeter\.correlationDistance/,
    ['altimeter.weatherSigmaM', 'altimeter.weatherSigmaPerHeight'],
  ],
  [/^gyro\.correlationTime/, ['gyro.wanderDegps']],
];

/** The parts of the simulation that a filter's result depends on. */
interface Traits {
  /** It carries a state from epoch to epoch, and so starts from the initial estimate. */
  isSequential: boolean;
  hasAcceleration: boolean;
  readsGyro: boolean;
  modelsSatelliteErrors: boolean;
}

function traitsOf(catalog: FilterCatalog, filter: FilterParts): Traits {
  const { choices } = formOf(catalog, filter);
  const chosen = (path: string): string | undefined =>
    choices
      .filter((choice) => choice.path === path)
      .map((choice) => String(filter.parameters[path] ?? choice.default))
      .at(0);
  // A smoother has the model of the filter that it smooths.
  const smoothed = chosen('of');
  const model = smoothed ? { name: smoothed, parameters: {} } : filter;
  const hasAcceleration = formOf(catalog, model).fields.some(({ path }) => path === 'qa');
  return {
    isSequential: model.name !== 'least-squares',
    hasAcceleration,
    readsGyro: hasAcceleration && chosen('gyro') === 'use',
    modelsSatelliteErrors: model.name === 'imm',
  };
}

function valueAt(scenario: Scenario, path: string): unknown {
  const [group, key] = path.split('.');
  return (scenario[group as keyof Scenario] as Record<string, unknown> | undefined)?.[key];
}

export interface SweepSubject {
  scenario: Scenario;
  filters: FilterParts[];
  /**
   * The parameters that the sweep varies. It overrides their values in the scenario and the
   * filters.
   */
  varied: string[];
}

export interface EffectiveParameters {
  ofFilter: SweepParameter[];
  ofFlight: SweepParameter[];
}

export function effectiveParameters(
  catalog: FilterCatalog,
  { scenario, filters, varied }: SweepSubject,
): EffectiveParameters {
  const traits = filters.map((filter) => traitsOf(catalog, filter));
  const anyFilter = (trait: keyof Traits): boolean => traits.some((each) => each[trait]);
  const hasGyro = scenario.gyro !== undefined;
  // For each parameter, the first condition whose pattern matches it decides.
  const conditions: [paths: RegExp, isMet: boolean][] = [
    [/^gyro$/, hasGyro && anyFilter('hasAcceleration')],
    [/^cycles$/, scenario.receiver.channels === 'one'],
    [/^gyro\./, hasGyro && anyFilter(varied.includes('gyro') ? 'hasAcceleration' : 'readsGyro')],
    [/^(aircraft|gusts)\./, scenario.path.kind === 'waypoints'],
    [/^broadcast\.accuracy/, anyFilter('modelsSatelliteErrors')],
    [/^initialEstimate\.accelerationSigma/, anyFilter('hasAcceleration')],
    [/^initialEstimate\.(?!altimeterBias)/, anyFilter('isSequential')],
    // The broadcast fit of each clock is a line, and takes these out.
    [/^satelliteClocks\.(biasNs|driftNsps)$/, false],
  ];
  const isAbsent = (size: string): boolean =>
    valueAt(scenario, size) === 0 && !varied.includes(size);
  const hasEffect = ({ path }: SweepParameter): boolean => {
    const isUsed = conditions.find(([paths]) => paths.test(path))?.[1] ?? true;
    const shapesNothing = SHAPING.some(
      ([shapes, sizes]) => shapes.test(path) && sizes.every(isAbsent),
    );
    return isUsed && !shapesNothing;
  };
  return {
    ofFilter: filterParameters(catalog, filters).filter(hasEffect),
    ofFlight: SCENARIO_PARAMETERS.filter(hasEffect),
  };
}
