/** All that takes long and needs no archive. Large orders and results are bytes. */
import type { Experiment } from '@shared/experiments/experiment';
import type { ExperimentExportFormatName, ExportFormatName } from '@shared/exportFormats';
import { pack, unpack } from '@shared/pack';
import type { OpenRun, TrialIdentity } from '@shared/run/summary';
import type { Scenario } from '@shared/scenario/scenario';
import { outcomeOf, type FlightOutcome } from '@shared/scenario/warnings';
import type { PlanInput, SkyPlan } from '@shared/sky/planning';
import {
  computeRun,
  computeSolutions,
  type ComputedRun,
  type RunInput,
} from '../analysis/computeRun';
import { computeTrials, samplingOf } from '../analysis/experiments/trial';
import type { PackedExperiment } from '../archive/experimentRepository';
import { packRun, type PackedRun } from '../archive/packedRun';
import { packRow } from '../archive/checksum';
import type { FileInput } from '../formats/readFile';
import type { SolveInput } from '../formats/readSolveFiles';
import { flightOf } from '../sim/flight';
import type { ExperimentPlan } from './conductExperiment';
import { deserialized, type Supervision, type MaybeSerialized } from './task';

type Bytes = Uint8Array<ArrayBuffer>;

interface NamedFile {
  bytes: Uint8Array;
  fileName: string;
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
    const { name, trial, ...order } = deserialized(plan);
    const { run, analysis } = computeRun(order, (progress) => onProgress?.(progress));
    return newRun({ run, analysis: { ...analysis, ...(trial && { trial }) } }, name);
  },

  async solve(
    { name, ...order }: SolveInput & { name?: string },
    { onProgress }: Supervision,
  ): Promise<PackedRun> {
    onProgress?.({ stage: 'Reading the files', fraction: 0 });
    const { readSolveFiles } = await import('../formats/readSolveFiles');
    const { solveObserved } = await import('../analysis/solveObserved');
    const observed = await readSolveFiles(order);
    return newRun(
      solveObserved(observed, (progress) => onProgress?.(progress)),
      name,
    );
  },

  /** Gives the whole run, with the new solutions last, since they are of no use without it. */
  solutions(
    { packed, filters }: { packed: Uint8Array; filters: string[] },
    { onProgress }: Supervision,
  ): PackedRun {
    const { summary, run } = unpack(packed) as OpenRun;
    const added = computeSolutions({ run, filters }, (progress) => onProgress?.(progress));
    const { createdAt, name, tags, notes, bookmarks } = summary;
    return packRun({
      createdAt,
      annotations: { name, tags, notes, bookmarks },
      analysis: {
        ...summary,
        solutions: [...summary.solutions, ...added.map((each) => each.summary)],
      },
      run: { ...run, solutions: [...run.solutions, ...added.map((each) => each.solution)] },
    });
  },

  async experiment(
    { plan, workerFile }: { plan: MaybeSerialized<ExperimentPlan>; workerFile: string },
    supervision: Supervision,
  ): Promise<PackedExperiment> {
    const { conductExperiment } = await import('./conductExperiment');
    return conductExperiment(deserialized(plan), workerFile, supervision);
  },

  async sky(order: MaybeSerialized<PlanInput>): Promise<SkyPlan> {
    const { planSky } = await import('../analysis/planSky');
    return planSky(deserialized(order));
  },

  flight(order: MaybeSerialized<Scenario>): FlightOutcome {
    const scenario = deserialized(order);
    return outcomeOf(flightOf(scenario), scenario.untilS);
  },

  /** Returns a `GeoidGrid` as bytes, which `unpack` reads. */
  async geoid(): Promise<Bytes> {
    const { geoidGrid } = await import('../formats/geoid');
    return pack(geoidGrid());
  },

  /** Returns a `FileReport` as bytes, which `unpack` reads. */
  async readFile(order: FileInput): Promise<Bytes> {
    const { readFile } = await import('../formats/readFile');
    return pack(await readFile(order));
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

  async exportRun(order: {
    packed: Uint8Array;
    format: ExportFormatName;
    filter?: string;
  }): Promise<Download> {
    const { exportRun } = await import('../formats/exportRun');
    return downloadOf(exportRun(unpack(order.packed) as OpenRun, order.format, order.filter));
  },

  async exportExperiment(order: {
    packed: Uint8Array;
    format: ExperimentExportFormatName;
  }): Promise<Download> {
    const { exportExperiment } = await import('../formats/exportExperiment');
    return downloadOf(exportExperiment(unpack(order.packed) as Experiment, order.format));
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
