/** The measures of solutions as tables, for the window, the command line and the report alike. */
import type { MeasureName, Measures, SolutionSummary, StudyMeasureName } from '../run/summary';

export const MEASURE_LABELS: Record<MeasureName, string> = {
  rssPositionErrorM: '3-D RMS position error, m',
  rssVelocityErrorMps: '3-D RMS velocity error, m/s',
  horizontalRmsM: 'Horizontal RMS error, m',
  verticalRmsM: 'Vertical RMS error, m',
  cep50M: 'CEP50, m',
  cep95M: 'CEP95, m',
  maxPositionErrorM: 'Max position error on an axis, m',
  maxVelocityErrorMps: 'Max velocity error on an axis, m/s',
  positionErrorOverSigma: 'Position error / σ',
  velocityErrorOverSigma: 'Velocity error / σ',
  insideEllipse: 'Inside the 95 % ellipse, %',
  finalPositionErrorM: 'Final position error, m',
  finalVelocityErrorMps: 'Final velocity error, m/s',
  rssPositionSigmaM: '3-D RMS position σ, m',
  rssVelocitySigmaMps: '3-D RMS velocity σ, m/s',
};

/** All the measures of a run, in the order in which tables list them. */
export const MEASURE_NAMES = Object.keys(MEASURE_LABELS) as MeasureName[];

/** The study's own tables keep its term, RSS, so that they can be read beside the printed ones. */
export function studyMeasureLabel(name: StudyMeasureName): string {
  return MEASURE_LABELS[name].replace('3-D RMS', 'RSS');
}

export const RSS_NOTE = 'RSS is the study’s name for the 3-D RMS.';

/** These say what a label leaves unsaid. The report lists them, and the window has them as tooltips. */
export const MEASURE_MEANINGS: Partial<Record<MeasureName, string>> = {
  cep50M: 'Half of the horizontal errors are within this radius.',
  cep95M: '95 % of the horizontal errors are within this radius.',
  maxPositionErrorM:
    'The largest error on any one axis: north, east or down. A horizontal or 3-D error can be larger.',
  insideEllipse:
    'The share of epochs at which the reference is inside the solution’s horizontal 95 % ellipse.',
};

/** A measure in the unit of its label. The share inside the ellipse is shown as a percentage. */
export function shownMeasure(measures: Measures | undefined, name: MeasureName): number | null {
  const value = measures?.[name] ?? null;
  return value !== null && name === 'insideEllipse' ? 100 * value : value;
}

/** An error is better for being small. A σ is not, nor is a measure of how well σ fits the error. */
export function isSmallestBest(name: MeasureName): boolean {
  return name !== 'insideEllipse' && !name.includes('Sigma');
}

/** A column of a table that has a row for each solution. */
export interface FigureColumn {
  heading: string;
  values: (number | null)[];
  isSmallestBest: boolean;
}

export interface MeasureColumn {
  heading: string;
  /** There is an entry for each solution. It is undefined if the solution's run has no such phase. */
  measures: (Measures | undefined)[];
}

/** A single phase is the whole run, and so does not count. */
export function hasPhases(solutions: readonly SolutionSummary[]): boolean {
  return solutions.some(({ phases }) => phases.length > 1);
}

export function phaseText(phases: readonly { endS: number }[], index: number): string {
  const startS = index === 0 ? 0 : phases[index - 1].endS;
  return `${Math.round(startS)}–${Math.round(phases[index].endS)} s`;
}

/** The first column is the whole run. Every phase that any solution has follows, in order of time. */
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

/** One measure of each solution, over the whole run and then over each phase. */
export function phaseColumns(
  solutions: readonly SolutionSummary[],
  name: MeasureName,
): FigureColumn[] {
  return measureColumns(solutions).map(({ heading, measures }) => ({
    heading,
    values: measures.map((each) => shownMeasure(each, name)),
    isSmallestBest: isSmallestBest(name),
  }));
}

const SIDE_BY_SIDE: readonly (MeasureName | 'scatterM')[] = [
  'rssPositionErrorM',
  'horizontalRmsM',
  'verticalRmsM',
  'cep50M',
  'cep95M',
  'maxPositionErrorM',
  'rssVelocityErrorMps',
  'positionErrorOverSigma',
  'insideEllipse',
  'scatterM',
  'rssPositionSigmaM',
  'rssVelocitySigmaMps',
];

export const SCATTER_LABEL = 'Scatter about the mean, m';

/** The chief measures of the whole run, side by side. One that no solution has is left out. */
export function figureColumns(solutions: readonly SolutionSummary[]): FigureColumn[] {
  const columnOf = (name: MeasureName | 'scatterM'): FigureColumn => {
    if (name !== 'scatterM') {
      const values = solutions.map(({ measures }) => shownMeasure(measures, name));
      return { heading: MEASURE_LABELS[name], values, isSmallestBest: isSmallestBest(name) };
    }
    const values = solutions.map(({ scatterM }) => scatterM ?? null);
    return { heading: SCATTER_LABEL, values, isSmallestBest: true };
  };
  return SIDE_BY_SIDE.map(columnOf).filter(({ values }) => values.some((value) => value !== null));
}

/** The rows with the smallest value among those that compete. It takes two rows to have a best. */
export function bestRows(column: FigureColumn, competes: (row: number) => boolean): number[] {
  const { values } = column;
  const rows = [...values.keys()].filter((row) => values[row] !== null && competes(row));
  if (rows.length < 2 || !column.isSmallestBest) return [];
  const min = Math.min(...rows.map((row) => values[row] ?? Infinity));
  return rows.filter((row) => values[row] === min);
}
