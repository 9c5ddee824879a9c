import type {
  ParameterValue,
  SweepAxis,
  SweepPoint,
  SweepResult,
} from '@shared/experiments/experiment';

export interface GridAxis extends SweepAxis {
  unit: string;
  /** Its name and unit. */
  label: string;
}

/** A sweep's points in rows and columns. Each row is a curve. */
export interface SweepGrid {
  rows: GridAxis;
  columns: GridAxis;
  /** By row, then column. */
  points: SweepPoint[][];
}

export function basesOf({ solutions }: SweepResult): string[] {
  return [...new Set(solutions.map(({ base }) => base))];
}

export function isNumeric(values: ParameterValue[]): values is number[] {
  return values.every((value) => typeof value === 'number');
}

/** Numbers rise, and words such as "never" follow them in the order given. */
function inOrder(values: ParameterValue[]): ParameterValue[] {
  const numbers = values.filter((value) => typeof value === 'number').sort((a, b) => a - b);
  return [...numbers, ...values.filter((value) => typeof value === 'string')];
}

/** Two parameters give a grid of the filter `base`. One gives a row for each filter. */
export function gridOf(
  result: SweepResult,
  base: string,
  unitOf: (name: string) => string,
): SweepGrid {
  const axes = result.axes.map(({ name, values }) => {
    const unit = unitOf(name);
    return { name, values: inOrder(values), unit, label: unit ? `${name}, ${unit}` : name };
  });
  const hasTwo = axes.length === 2;
  const rows = hasTwo
    ? axes[0]
    : { name: 'filter', unit: '', label: 'Filter', values: basesOf(result) };
  const columns = axes[axes.length - 1];

  const points = rows.values.map((): SweepPoint[] => []);
  for (const point of result.solutions) {
    if (hasTwo && point.base !== base) continue;
    const row = rows.values.indexOf(hasTwo ? point.parameters[rows.name] : point.base);
    points[row][columns.values.indexOf(point.parameters[columns.name])] = point;
  }
  return { rows, columns, points };
}

export function describePoint({ base, parameters }: SweepPoint): string {
  const pairs = Object.entries(parameters).map(([name, value]) => `${name} = ${value}`);
  return [base, ...pairs].join(', ');
}
