import type { Measures, SolutionSummary } from '../run/summary';

export const MEASURE_LABELS: Record<keyof Measures, string> = {
  rssPositionErrorM: 'RSS position error, m',
  rssVelocityErrorMps: 'RSS velocity error, m/s',
  maxPositionErrorM: 'Max position error, m',
  maxVelocityErrorMps: 'Max velocity error, m/s',
  positionErrorOverSigma: 'Position error / σ',
  velocityErrorOverSigma: 'Velocity error / σ',
  finalPositionErrorM: 'Final position error, m',
  finalVelocityErrorMps: 'Final velocity error, m/s',
  rssPositionSigmaM: 'RSS position σ, m',
  rssVelocitySigmaMps: 'RSS velocity σ, m/s',
};

export const MEASURE_NAMES = Object.keys(MEASURE_LABELS) as (keyof Measures)[];

export interface MeasureColumn {
  heading: string;
  /** By solution; undefined where a solution's run has no such phase. */
  measures: (Measures | undefined)[];
}

/** The whole flight, then every phase that any of the solutions has, in order of time. */
export function measureColumns(solutions: readonly SolutionSummary[]): MeasureColumn[] {
  const columns = new Map<string, MeasureColumn & { startS: number; endS: number }>();
  solutions.forEach(({ phases }, row) => {
    if (phases.length === 1) return;
    phases.forEach(({ endS, measures }, i) => {
      const heading = phaseText(phases, i);
      const startS = i === 0 ? 0 : phases[i - 1].endS;
      const key = `${startS}/${endS}`;
      const column = columns.get(key) ?? {
        heading,
        startS,
        endS,
        measures: solutions.map(() => undefined),
      };
      column.measures[row] = measures;
      columns.set(key, column);
    });
  });
  return [
    { heading: 'Whole', measures: solutions.map(({ measures }) => measures) },
    ...[...columns.values()].sort((a, b) => a.startS - b.startS || a.endS - b.endS),
  ];
}

/** The rows that have the least value among those that compete. A row alone is the best of nothing. */
export function bestRows(
  { values, isBestLeast }: FigureColumn,
  competes: (row: number) => boolean,
): number[] {
  const rows = [...values.keys()].filter((row) => values[row] !== null && competes(row));
  if (rows.length < 2 || !isBestLeast) return [];
  const least = Math.min(...rows.map((row) => values[row] ?? Infinity));
  return rows.filter((row) => values[row] === least);
}

export interface FigureColumn {
  heading: string;
  /** By solution. */
  values: (number | null)[];
  isBestLeast: boolean;
}

/** A σ, or a ratio to it, is not better for being small. */
export function isBestLeast(name: keyof Measures): boolean {
  return !name.includes('Sigma');
}

/** Real data has no phases, so its measures go side by side. One that no solution has is left out. */
export function figureColumns(solutions: readonly SolutionSummary[]): FigureColumn[] {
  const ofMeasure = (name: keyof Measures): FigureColumn => ({
    heading: MEASURE_LABELS[name],
    values: solutions.map(({ measures }) => measures[name]),
    isBestLeast: isBestLeast(name),
  });
  const ofSummary = (name: 'horizontalErrorM' | 'scatterM', heading: string): FigureColumn => ({
    heading,
    values: solutions.map((solution) => solution[name] ?? null),
    isBestLeast: true,
  });
  return [
    ofMeasure('rssPositionErrorM'),
    ofSummary('horizontalErrorM', 'Horizontal error, m'),
    ofMeasure('maxPositionErrorM'),
    ofMeasure('rssVelocityErrorMps'),
    ofMeasure('positionErrorOverSigma'),
    ofSummary('scatterM', 'Scatter about the mean, m'),
    ofMeasure('rssPositionSigmaM'),
    ofMeasure('rssVelocitySigmaMps'),
  ].filter(({ values }) => values.some((value) => value !== null));
}

export function phaseText(phases: readonly { endS: number }[], index: number): string {
  const startS = index === 0 ? 0 : phases[index - 1].endS;
  return `${Math.round(startS)}–${Math.round(phases[index].endS)} s`;
}
