/** What is typed into the form of a new experiment, and the request that it makes. */
import type { ExperimentRequest, FilterCatalog } from '@shared/api';
import { messageOf } from '@shared/errors';
import {
  DEFAULT_SEEDS,
  parseAxes,
  countSeeds,
  parseSeeds,
  type ExperimentKind,
} from '@shared/experiments/experiment';
import { parseInput } from '@shared/fields';
import { joinFilter, type FilterParts } from '@shared/filterText';
import { counted } from '@shared/format';
import { untilSchema, type Scenario } from '@shared/scenario/scenario';
import { hasWrongParameter } from '../../fields/filterForm';
import type { TypedNumber } from '../../ui/NumberInput';
import { withDecimalPoints } from '../../ui/typedNumber';
import { effectiveParameters, type EffectiveParameters } from '../sweep/sweepParameters';

export interface AxisDraft {
  name: string;
  values: string;
}

export interface FlightChoice {
  /** The name of a built-in scenario. It is empty for the flight of a run. */
  name: string;
  title: string;
  whole: Scenario;
}

export interface ExperimentDraft {
  kind: ExperimentKind;
  flight: FlightChoice;
  untilS: TypedNumber;
  filters: FilterParts[];
  /** If it is empty, the default seeds of the kind are used. */
  seeds: string;
  axes: AxisDraft[];
  name: string;
}

export const TABLE_5_4: Partial<ExperimentDraft> = {
  untilS: 598.75,
  filters: [{ name: 'adr', parameters: {} }],
  axes: [
    { name: 'variance', values: '2.25, 0.75, 0.375, 0.1875, 0.0225' },
    { name: 'tau', values: '1, 3.33, 5, 6.25, 10, 20, 33.33, 50' },
  ],
  name: 'Table 5.4',
};

export function takesFilters(kind: ExperimentKind): boolean {
  return kind === 'montecarlo' || kind === 'sweep';
}

export function requestOf(draft: ExperimentDraft): ExperimentRequest {
  const { kind, flight, untilS, filters, axes } = draft;
  const request = {
    kind,
    seeds: draft.seeds.trim() || DEFAULT_SEEDS[kind],
    name: draft.name.trim() || undefined,
  };
  if (kind === 'study') return request;
  return {
    ...request,
    scenario: flight.name || flight.whole,
    assignments: untilS === undefined ? undefined : [`untilS=${untilS}`],
    filters: takesFilters(kind) ? filters.map(joinFilter) : undefined,
    vary:
      kind === 'sweep'
        ? axes.map(({ name, values }) => `${name}=${withDecimalPoints(values)}`)
        : undefined,
  };
}

export function parametersOf(
  { flight, filters, axes }: ExperimentDraft,
  catalog: FilterCatalog,
): EffectiveParameters {
  const varied = axes.map(({ name }) => name);
  return effectiveParameters(catalog, { scenario: flight.whole, filters, varied });
}

/** Throws an error for any mistake that can be found without asking the service. */
function check(draft: ExperimentDraft, catalog: FilterCatalog): void {
  const { kind, untilS, filters, axes } = draft;
  const { seeds, vary } = requestOf(draft);
  const trials = seeds ? countSeeds(parseSeeds(seeds)) : 1;
  if (kind === 'allan' && trials > 1) throw new Error('an Allan deviation takes one seed');
  if (kind !== 'study') parseInput(untilSchema.optional(), untilS, 'until');
  if (!takesFilters(kind)) return;

  if (filters.length === 0) throw new Error('add at least one filter');
  if (filters.some((filter) => hasWrongParameter(catalog, filter))) {
    throw new Error('a parameter is wrong');
  }
  if (!vary) return;
  if (axes.some(({ name, values }) => !name || !values.trim())) {
    throw new Error('choose what to vary, and give its values with commas between them');
  }
  parseAxes(vary);
  const { ofFilter, ofFlight } = parametersOf(draft, catalog);
  const idle = axes.find(
    ({ name }) => ![...ofFilter, ...ofFlight].some(({ path }) => path === name),
  );
  if (idle) {
    throw new Error(
      `varying ${idle.name} has no effect on this flight, or on one of these filters`,
    );
  }
}

export function obstacleOf(draft: ExperimentDraft, catalog: FilterCatalog): string | null {
  try {
    check(draft, catalog);
    return null;
  } catch (error) {
    // A message that starts with a parameter's name keeps its spelling.
    return `${messageOf(error).replace(/^(?!\S+ is given)./, (first) => first.toUpperCase())}.`;
  }
}

/** Says how much work a valid draft asks for, such as "100 seeds × 2 filters". */
export function sizeOf(draft: ExperimentDraft): string {
  const { seeds, filters, vary } = requestOf(draft);
  const factors = [counted(seeds ? countSeeds(parseSeeds(seeds)) : 1, 'seed')];
  if (filters) factors.push(counted(filters.length, 'filter'));
  if (vary) {
    const points = parseAxes(vary).reduce((product, { values }) => product * values.length, 1);
    factors.push(counted(points, 'point'));
  }
  return factors.join(' × ');
}
