/** The work that takes long and needs no archive. Large inputs and results pass as bytes. */
import type { Experiment } from '@shared/experiments/experiment';
import {
  EXPORT_FORMATS,
  type ExperimentExportFormatName,
  type ExportFormatName,
} from '@shared/exportFormats';
import { pack, unpack } from '@shared/pack';
import { unpackOpenRun } from '@shared/run/codec';
import type { TrialIdentity } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import { outcomeOf, type FlightOutcome } from '@shared/scenario/warnings';
import type { PlanInput, SkyPlan } from '@shared/sky/planning';
import { baseName } from '@shared/text';
import {
  computeRun,
  computeSolutions,
  solveObserved,
  type ComputedRun,
  type ComputedSolution,
  type RunInput,
} from '../analysis/computeRun';
import { addMeasuredSolutions } from '../analysis/editRun';
import { computeTrials, samplingOf } from '../analysis/experiments/trial';
import { summarizeSolution } from '../analysis/summarize';
import { packRow } from '../archive/checksum';
import type { PackedExperiment } from '../archive/experimentRepository';
import { packRun, type PackedRun } from '../archive/packedRun';
import type { FileInput } from '../formats/readFile';
import type { SolveInput } from '../formats/readSolveFiles';
import { readRunFile, storedOf, writeRunFileOfFormat1 } from '../formats/run/runFile';
import { flightOf } from '../sim/flight';
import type { Addition } from './archiveWriter';
import type { ExperimentPlan } from './conductExperiment';
import { deserialized, type Supervision, type MaybeSerialized } from './task';

type Bytes = Uint8Array<ArrayBuffer>;

interface NamedFile {
  bytes: Uint8Array;
  fileName: string;
}

/** The version of the stored form of a run. Format 1 is that of release 1.0.0, and holds less. */
export type RunFormat = 1 | 2;

export interface RunExport {
  format: ExportFormatName;
  /** This names the solution, for a format that holds one. */
  filter?: string;
  /** It matters only if `format` is that of a run file. */
  runFormat: RunFormat;
}

/** The filters to run on an archived run, and the files to import into it with the name of each. */
export interface AdditionInput {
  filters: string[];
  files: (FileInput & { name: string; hasDefaultName: boolean })[];
}

export interface Download {
  fileName: string;
  mediaType: string;
  bytes: Bytes;
}

// What a simulated run does not need is loaded where it is used, so that the run starts sooner.
export const WORK = {
  sampling: samplingOf,
  trials: computeTrials,

  run(
    plan: MaybeSerialized<RunInput & { name: string; trial?: TrialIdentity }>,
    { onProgress }: Supervision,
  ): PackedRun {
    const { name, trial, ...input } = deserialized(plan);
    const { run, analysis } = computeRun(input, (progress) => onProgress?.(progress));
    return newRun({ run, analysis: { ...analysis, ...(trial && { trial }) } }, name);
  },

  async solve(
    { name, ...input }: SolveInput & { name?: string },
    { onProgress }: Supervision,
  ): Promise<PackedRun> {
    onProgress?.({ stage: 'Reading the files', fraction: 0 });
    const { readSolveFiles } = await import('../formats/readSolveFiles');
    const observed = await readSolveFiles(input);
    return newRun(
      solveObserved(observed, (progress) => onProgress?.(progress)),
      name,
    );
  },

  /** The files are read first, so that a bad one is refused before a long filter has run. */
  async addSolutions(
    { packed, filters, files }: AdditionInput & { packed: Uint8Array },
    { onProgress }: Supervision,
  ): Promise<Addition> {
    const open = unpackOpenRun(packed);
    const { summary, run } = open;
    const imported: ComputedSolution[] = [];
    for (const { bytes, fileName, options, name } of files) {
      const fraction = imported.length / (files.length + filters.length);
      onProgress?.({ stage: `Reading ${baseName(fileName)}`, fraction });
      const { readSolution } = await import('../formats/tracks/readSolution');
      const solution = await readSolution({ bytes, fileName, options }, run, name);
      imported.push({ solution, summary: summarizeSolution(run, solution) });
    }
    const filtered =
      filters.length > 0
        ? computeSolutions({ run, filters }, (progress) => onProgress?.(progress))
        : [];
    const after = packRun(storedOf(addMeasuredSolutions(open, [...filtered, ...imported])));
    const defaultNames = files.filter((file) => file.hasDefaultName).map(({ name }) => name);
    return { before: summary, after, defaultNames };
  },

  async experiment(
    { plan, workerFile }: { plan: MaybeSerialized<ExperimentPlan>; workerFile: string },
    supervision: Supervision,
  ): Promise<PackedExperiment> {
    const { conductExperiment } = await import('./conductExperiment');
    return conductExperiment(deserialized(plan), workerFile, supervision);
  },

  async sky(input: MaybeSerialized<PlanInput>): Promise<SkyPlan> {
    const { planSky } = await import('../analysis/planSky');
    return planSky(deserialized(input));
  },

  flight(input: MaybeSerialized<Scenario>): FlightOutcome {
    const scenario = deserialized(input);
    return outcomeOf(flightOf(scenario), scenario.untilS);
  },

  /** Gives a `GeoidGrid` as bytes, which `unpack` reads. */
  async geoid(): Promise<Bytes> {
    const { geoidGrid } = await import('../formats/geoid');
    return pack(geoidGrid());
  },

  /** Gives a `FileReport` as bytes, which `unpack` reads. */
  async readFile(input: FileInput): Promise<Bytes> {
    const { readFile } = await import('../formats/readFile');
    return pack(await readFile(input));
  },

  readRunFile({ bytes, fileName }: NamedFile): PackedRun {
    return packRun(readRunFile(bytes, fileName));
  },

  async readExperimentFile({ bytes, fileName }: NamedFile): Promise<PackedExperiment> {
    const { readExperimentFile } = await import('../formats/experimentFile');
    const { summary, contents } = readExperimentFile(bytes, fileName);
    return { summary, contents: packRow(contents) };
  },

  async exportRun(input: RunExport & { packed: Uint8Array }): Promise<Download> {
    const { format, filter, runFormat } = input;
    const open = unpackOpenRun(input.packed);
    if (format === 'run' && runFormat === 1 && filter === undefined) {
      const fileName = `run-${open.summary.id}.${EXPORT_FORMATS.run.extension}`;
      return {
        fileName,
        mediaType: 'application/octet-stream',
        bytes: writeRunFileOfFormat1(open),
      };
    }
    const { exportRun } = await import('../formats/exportRun');
    return downloadOf(exportRun(open, format, filter));
  },

  async exportExperiment(input: {
    packed: Uint8Array;
    format: ExperimentExportFormatName;
  }): Promise<Download> {
    const { exportExperiment } = await import('../formats/exportExperiment');
    return downloadOf(exportExperiment(unpack(input.packed) as Experiment, input.format));
  },
};

function newRun(computed: ComputedRun, name = computed.analysis.scenario): PackedRun {
  const annotations = { name, tags: [], notes: '', bookmarks: [] };
  return packRun({ createdAt: new Date().toISOString(), annotations, ...computed });
}

function downloadOf(file: {
  fileName: string;
  mediaType: string;
  content: string | Bytes;
}): Download {
  const { fileName, mediaType, content } = file;
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  return { fileName, mediaType, bytes };
}
