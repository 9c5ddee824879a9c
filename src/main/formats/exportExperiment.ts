import Papa from 'papaparse';
import type { Experiment, AllanResult, SweepResult } from '@shared/experiments/experiment';
import type { SolutionSpread, SpanSpread } from '@shared/experiments/spread';
import type { PrintedFigures, StudyResult } from '@shared/experiments/study';
import {
  EXPERIMENT_EXPORT_FORMAT_NAMES,
  EXPERIMENT_EXPORT_FORMATS,
  parseFormat,
  type ExperimentExportFormatName,
} from '@shared/exportFormats';
import { STUDY_MEASURE_NAMES } from '@shared/run/summary';
import { jsonText } from './text/json';

type Writer = [mediaType: string, write: (experiment: Experiment) => string];

const WRITERS: Record<ExperimentExportFormatName, Writer> = {
  csv: ['text/csv; charset=utf-8', writeExperimentCsv],
  json: ['application/json', (experiment) => `${jsonText(printedExperiment(experiment))}\n`],
};

export interface ExportedExperiment {
  /** Made of the id and the kind, never of users' text. */
  fileName: string;
  mediaType: string;
  content: string;
}

export function parseExperimentExportFormat(text: string | undefined): ExperimentExportFormatName {
  return parseFormat(EXPERIMENT_EXPORT_FORMAT_NAMES, text);
}

/** What the commands print with `--details`. */
export function printedExperiment(experiment: Experiment): object {
  return { ...experiment, scenario: experiment.scenario.name };
}

export function exportExperiment(
  experiment: Experiment,
  format: ExperimentExportFormatName,
): ExportedExperiment {
  const { id, kind } = experiment;
  const [mediaType, write] = WRITERS[format];
  const fileName = `experiment-${id}-${kind}.${EXPERIMENT_EXPORT_FORMATS[format].extension}`;
  return { fileName, mediaType, content: write(experiment) };
}

/** A cell is empty where its value does not exist. */
type Cell = string | number | boolean | null | undefined;

interface Table {
  fields: string[];
  data: Cell[][];
}

/** Only the study has printed figures, and only for some of its spans. */
type Span = SpanSpread & { printed?: PrintedFigures };

const SPREAD_FIELDS = [
  'phase',
  'start_s',
  'end_s',
  'measure',
  'p10',
  'median',
  'p90',
  'mean',
  'trials',
  'diverged',
];

/** Writes one tidy table, with a variable in each column and an observation in each row. */
function writeExperimentCsv(experiment: Experiment): string {
  // A spreadsheet would run text that starts like a formula, so such text gets a leading quote.
  return `${Papa.unparse(tableOf(experiment), { newline: '\n', escapeFormulae: true })}\n`;
}

function tableOf(experiment: Experiment): Table {
  const { trials } = experiment;
  switch (experiment.kind) {
    case 'montecarlo':
      return {
        fields: ['filter', ...SPREAD_FIELDS],
        data: experiment.solutions.flatMap((each) => spreadRows([each.filter], each, trials)),
      };
    case 'sweep':
      return sweepTable(experiment, trials);
    case 'study':
      return studyTable(experiment, trials);
    case 'allan':
      return allanTable(experiment);
  }
}

function sweepTable({ axes, solutions }: SweepResult, trials: number): Table {
  return {
    // The prefix keeps a parameter apart from a column of the same name.
    fields: ['filter', 'base_filter', ...axes.map(({ name }) => `vary_${name}`), ...SPREAD_FIELDS],
    data: solutions.flatMap((point) => {
      const values = axes.map(({ name }) => point.parameters[name]);
      return spreadRows([point.filter, point.base, ...values], point, trials);
    }),
  };
}

function studyTable({ cases, sweeps }: StudyResult, trials: number): Table {
  const fields = ['table', 'filter', 'assignments', ...SPREAD_FIELDS, 'printed', 'reproduced'];
  const rows = [...cases, ...sweeps].flatMap((each) =>
    spreadRows([each.table, each.filter, each.assignments.join(' ')], each, trials),
  );
  return { fields, data: rows };
}

/** A row for each measure of the whole flight, and then of each phase if there are several. */
function spreadRows(labels: Cell[], solution: SolutionSpread, trials: number): Cell[][] {
  const rowsOf = (span: Span, phase: Cell, startS: number, endS?: number): Cell[][] =>
    STUDY_MEASURE_NAMES.map((measure) => {
      const { p10, median, p90, mean } = span.measures[measure];
      const figure = span.printed?.[measure];
      const comparison = figure ? [figure.value, figure.isReproduced] : [];
      const statistics = [p10, median, p90, mean, trials, span.diverged];
      return [...labels, phase, startS, endS, measure, ...statistics, ...comparison];
    });

  const { phases } = solution;
  const whole = rowsOf(solution, 'whole', 0, phases.at(-1)?.endS);
  if (phases.length < 2) return whole;
  const byPhase = phases.flatMap((phase, i) =>
    rowsOf(phase, i + 1, i === 0 ? 0 : phases[i - 1].endS, phase.endS),
  );
  return [...whole, ...byPhase];
}

function allanTable({ tauS, clocks, expected }: AllanResult): Table {
  return {
    fields: ['clock', 'tau_s', 'allan_deviation', 'expected_deviation'],
    data: clocks.flatMap(({ name, deviation }) => {
      const model = name === 'receiver' ? expected.receiver : expected.satellite;
      return tauS.map((tau, i) => [name, tau, deviation[i], model[i]]);
    }),
  };
}
