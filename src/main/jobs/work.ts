/** The work that takes long and needs no archive. Large inputs and results pass as bytes. */
import type { Experiment } from '@shared/experiments/experiment';
import {
  EXPORT_FORMATS,
  type ExperimentExportFormatName,
  type ExportFormatName,
} from '@shared/exportFormats';
import { pack, unpack } from '@shared/pack';
import { unpackOpenRun } from '@shared/run/codec';
import type { Solution } from '@shared/run/solution';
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
  type RunInput,
} from '../analysis/computeRun';
import { editRun } from '../analysis/editRun';
import { computeTrials, samplingOf } from '../analysis/experiments/trial';
import { packRow } from '../archive/checksum';
import type { PackedExperiment } from '../archive/experimentRepository';
import { packRun, type PackedRun } from '../archive/packedRun';
import type { FileInput } from '../formats/readFile';
import type { SolveInput } from '../formats/readSolveFiles';
import { flightOf } from '../sim/flight';
import type { RunChange } from './archiveWriter';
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
export interface Additions {
  filters: string[];
  files: (FileInput & { name: string })[];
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
    { packed, filters, files }: Additions & { packed: Uint8Array },
    { onProgress }: Supervision,
  ): Promise<RunChange> {
    const open = unpackOpenRun(packed);
    const { summary, run } = open;
    const imported: Solution[] = [];
    for (const { name, ...file } of files) {
      const stage = `Reading ${baseName(file.fileName)}`;
      onProgress?.({ stage, fraction: imported.length / (files.length + filters.length) });
      const { readSolution } = await import('../formats/tracks/readSolution');
      imported.push(await readSolution(file, run, name));
    }
    const filtered =
      filters.length > 0
        ? computeSolutions({ run, filters }, (progress) => onProgress?.(progress))
        : [];
    onProgress?.({ stage: 'Measuring the errors', fraction: 1 });
    const solutions = [...filtered.map(({ solution }) => solution), ...imported];
    const after = editRun(open, [{ kind: 'add', solutions }]);
    return { before: summary, after: packRun(after) };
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

  async readRunFile({ bytes, fileName }: NamedFile): Promise<PackedRun> {
    const { readRunFile } = await import('../formats/runFile');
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
      const { writeRunFileOfFormat1 } = await import('../formats/runFile');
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
