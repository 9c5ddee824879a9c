/** Makes a run or an experiment from what is left of its rows. Every value is checked. */
import * as z from 'zod';
import { listed } from '@shared/format';
import { annotationsSchema, type Annotations } from '@shared/run/annotations';
import { encodeRun } from '@shared/run/codecEncode';
import type { RunAnalysis } from '@shared/run/summary';
import { computeSolutions } from '../../analysis/computeRun';
import { summarizeRun } from '../../analysis/summarize';
import { DEFAULT_FILTERS, DEFAULT_SOLVE_FILTERS } from '../../filters/presets';
import {
  experimentSummarySchema,
  isExperimentContents,
  type ExperimentContents,
} from '../../formats/experimentFile';
import { analysisSchema, completedAnalysis, type StoredAnalysis } from '../../formats/run/analysis';
import { inconsistencyOf } from '../../formats/run/consistency';
import { analysis1Schema } from '../../formats/run/format1';
import { packRow, unlessDamaged, unpackRow, verified, type PackedRow } from '../checksum';
import type { PackedExperiment } from '../experimentRepository';
import {
  checked,
  decodeRows,
  solutionNameOf,
  type PackedRun,
  type RecordingContent,
  type RunContents,
  type SolutionContent,
} from '../packedRun';
import { joinPieces } from '../runRows';
import type { Value } from './pages';

/** These are the values of each row that has the run's id. There may be old copies among them. */
export interface RunRows {
  runs: Value[][];
  recordings: Value[][];
  pieces: Value[][];
  solutions: Value[][];
}

export interface Salvage<Copy> {
  name: string | undefined;
  /** It is undefined if nothing could be saved. */
  copy: Copy | undefined;
  /** Each is a clause that says what is missing from the copy. */
  losses: string[];
}

interface Part<Content> {
  row: PackedRow;
  content: Content;
}

/** `fallbackDate` stands in for a date of creation that is lost. */
export function salvageRun(
  rows: RunRows,
  fallbackDate: string,
): Salvage<{ run: PackedRun; trashedAt: string | null }> {
  const heads = rows.runs.map(headOf);
  const head = heads.find(({ analysis }) => analysis) ?? heads.at(0) ?? headOf([]);
  const lost = (reason: string): Salvage<never> => ({
    name: head.annotations.name,
    copy: undefined,
    losses: [reason],
  });

  const recording = recordingOf(rows);
  if (!recording) return lost('its recording is damaged or missing');
  const losses: string[] = [];
  const solutions = solutionsOf(recording.content, rows.solutions, head.analysis, losses);
  const contents = {
    recording: recording.content,
    solutions: solutions.map(({ content }) => content),
  };
  const analysis = unlessDamaged(() => analysisFor(contents, head.analysis, losses));
  if (!analysis) return lost('its parts do not fit together');

  const { name = analysis.scenario, tags = [], notes = '', bookmarks = [] } = head.annotations;
  const missing = Object.entries({ ...head.annotations, date: head.createdAt })
    .filter(([, value]) => value === undefined)
    .map(([field]) => field);
  if (missing.length > 0) losses.unshift(`its ${listed(missing, 'and')} could not be read`);
  const copy = {
    createdAt: head.createdAt ?? fallbackDate,
    annotations: { name, tags, notes, bookmarks },
    analysis,
    recording: recording.row,
    solutions: solutions.map(({ row }) => row),
  };
  return { name, copy: { run: copy, trashedAt: head.trashedAt ?? null }, losses };
}

interface Head {
  annotations: { [Field in keyof Annotations]: Annotations[Field] | undefined };
  createdAt: string | undefined;
  trashedAt: string | undefined;
  analysis: StoredAnalysis | undefined;
}

/** Reads each column of a row of `runs` by itself, so that one that is damaged costs no other. */
function headOf(row: Value[]): Head {
  const [, name, tags, notes, bookmarks, createdAt, trashedAt, analysis, crc] = row;
  const { shape } = annotationsSchema;
  return {
    annotations: {
      name: shape.name.safeParse(name).data,
      tags: jsonOf(shape.tags, tags, null),
      notes: shape.notes.safeParse(notes).data,
      bookmarks: jsonOf(shape.bookmarks, bookmarks, null),
    },
    createdAt: dateOf(createdAt),
    trashedAt: dateOf(trashedAt),
    analysis: jsonOf<StoredAnalysis>(z.union([analysisSchema, analysis1Schema]), analysis, crc),
  };
}

function recordingOf({ recordings, pieces }: RunRows): Part<RecordingContent> | undefined {
  // Of two copies of a piece, the first is the one that was not carved.
  const byStart = new Map(pieces.toReversed().map(([, start, , piece]) => [Number(start), piece]));
  const rest = [...byStart].sort(([a], [b]) => a - b).map(([, piece]) => piece);
  return recordings
    .map(([, first, crc]) =>
      first instanceof Uint8Array
        ? partOf<RecordingContent>(joinPieces(first, rest), crc)
        : undefined,
    )
    .find(Boolean);
}

/**
 * Gives those that are intact, in their order. A run needs one, so if none is left one is computed.
 */
function solutionsOf(
  recording: RecordingContent,
  rows: Value[][],
  analysis: StoredAnalysis | undefined,
  losses: string[],
): Part<SolutionContent>[] {
  const byName = new Map<string, Part<SolutionContent> & { position: number }>();
  const damagedPositions = new Set(rows.map(([, position]) => position));
  // Of two rows with one name, the first is the one that was not carved.
  for (const [, position, packed, crc] of rows) {
    const part = partOf<SolutionContent>(packed, crc);
    if (!part) continue;
    damagedPositions.delete(position);
    const name = solutionNameOf(part.content);
    if (!byName.has(name)) byName.set(name, { ...part, position: Number(position) });
  }
  const expected: { filter: string; imported?: object }[] | undefined = analysis?.solutions;
  const intact = expected
    ? expected.flatMap(({ filter }) => byName.get(filter) ?? [])
    : [...byName.values()].sort((a, b) => a.position - b.position);
  const missing = expected?.filter(({ filter }) => !byName.has(filter)) ?? [];
  const rerun = intact.length > 0 ? undefined : missing.find(({ imported }) => !imported);
  const leftOut = missing.filter((each) => each !== rerun).map(({ filter }) => filter);
  if (leftOut.length > 0) {
    losses.push(`it has lost ${listed(leftOut, 'and')}, which can be added again`);
  } else if (!expected && (damagedPositions.size > 0 || intact.length === 0)) {
    losses.push('it has lost a solution or more, whose filters are not known');
  }
  return intact.length > 0 ? intact : solvedAgain(recording, rerun?.filter, losses);
}

function solvedAgain(
  recording: RecordingContent,
  knownFilter: string | undefined,
  losses: string[],
): Part<SolutionContent>[] {
  try {
    const run = decodeRows(checked({ recording, solutions: [] }), undefined);
    const filter =
      knownFilter ?? (run.provenance.scenario ? DEFAULT_FILTERS : DEFAULT_SOLVE_FILTERS)[0];
    const [{ solution }] = computeSolutions({ run, filters: [filter] }, () => undefined);
    const [content] = encodeRun({ ...run, solutions: [solution] }).solutions;
    losses.push(`no solution was intact, so ${filter} was run anew on its recording`);
    return [{ row: packRow(content), content }];
  } catch {
    // The recording has no observations, or has no CRC and is damaged, or the filter is of a newer Pelorus.
    return [];
  }
}

/**
 * Gives the stored analysis where it is intact, as that is what the user has seen, and otherwise a
 * new one. It is undefined if the run's parts do not fit together.
 */
function analysisFor(
  contents: RunContents,
  stored: StoredAnalysis | undefined,
  losses: string[],
): RunAnalysis | undefined {
  const names = contents.solutions.map(solutionNameOf);
  if (names.length === 0) return undefined;
  const reference = names.find((name) => name === stored?.reference);
  const run = decodeRows(checked(contents), reference);
  if (!stored || stored.reference !== reference) {
    if (stored) losses.push('it has lost its reference, so its errors were measured anew');
    const analysis = { ...summarizeRun(run), ...(stored?.trial && { trial: stored.trial }) };
    return inconsistencyOf(run, analysis) ? undefined : analysis;
  }
  const kept = stored.solutions.filter(({ filter }) => names.includes(filter));
  const analysis = { ...stored, solutions: kept };
  return inconsistencyOf(run, analysis) ? undefined : completedAnalysis(analysis, run);
}

export function salvageExperiment(
  rows: Value[][],
  fallbackDate: string,
): Salvage<PackedExperiment> {
  let name: string | undefined;
  for (const [, summaryText, packed, summaryCrc, packedCrc] of rows) {
    const stored = jsonOf(experimentSummarySchema, summaryText, summaryCrc);
    name ??= stored?.name;
    const part = partOf(packed, packedCrc);
    if (!part || !isExperimentContents(part.content)) continue;
    const summary = stored ?? summaryOfContents(part.content, fallbackDate);
    if (!summary) return { name, copy: undefined, losses: ['its seeds could not be read'] };
    const losses = stored ? [] : ['its name and date could not be read'];
    return { name, copy: { summary, contents: part.row }, losses };
  }
  return { name, copy: undefined, losses: ['its results are damaged'] };
}

/** The results of a sweep or a study do not tell how many seeds they are of. */
function summaryOfContents(
  contents: ExperimentContents,
  createdAt: string,
): PackedExperiment['summary'] | undefined {
  if (contents.kind === 'sweep' || contents.kind === 'study') return undefined;
  const { kind, scenario } = contents;
  const trials = kind === 'allan' ? 1 : contents.details.solutions[0].trials.divergedAtS.length;
  const filters = kind === 'allan' ? [] : contents.solutions.map(({ filter }) => filter);
  const seeds = { first: scenario.seed, last: scenario.seed + trials - 1 };
  return { kind, name: scenario.name, createdAt, seeds, trials, filters };
}

function partOf<Content>(packed: Value, crc: Value): Part<Content> | undefined {
  if (!(packed instanceof Uint8Array) || crc === undefined) return undefined;
  const row = { packed, packed_crc: crc === null ? null : Number(crc) };
  const content = unlessDamaged(() => unpackRow(row) as Content | null);
  return content ? { row, content } : undefined;
}

/** Gives the value as it was stored, if it passes its CRC and `schema`. */
function jsonOf<Content>(schema: z.ZodType<Content>, text: Value, crc: Value): Content | undefined {
  if (typeof text !== 'string') return undefined;
  const value = unlessDamaged(
    () => JSON.parse(verified(text, crc === null ? null : Number(crc))) as unknown,
  );
  return schema.safeParse(value).success ? (value as Content) : undefined;
}

function dateOf(value: Value): string | undefined {
  return z.iso.datetime().safeParse(value).data;
}
