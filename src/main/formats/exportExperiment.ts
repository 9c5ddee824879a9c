import type { Experiment } from '@shared/experiments/experiment';
import {
  EXPERIMENT_EXPORT_FORMAT_NAMES,
  EXPERIMENT_EXPORT_FORMATS,
  parseFormat,
  type ExperimentExportFormatName,
} from '@shared/exportFormats';
import { writeExperimentCsv } from './exports/experimentCsv';
import { jsonText } from './json';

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
