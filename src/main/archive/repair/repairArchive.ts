import { accessSync, constants, existsSync, lstatSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Progress, RepairLoss, RepairReport } from '@shared/api';
import { InputError } from '@shared/errors';
import { listed } from '@shared/format';
import { Archive } from '../archive';
import { explained } from '../failures';
import { draftOf, publishNewDraft } from '../files';
import { PageFile, type Value } from './pages';
import { findRemains, type Remains, type Table } from './remains';
import { salvageExperiment, salvageRun, type Salvage } from './salvage';
import { openSource, removeWithJournals, type Source } from './source';

type Subject = 'run' | 'experiment';
type Copied = Pick<RepairReport, 'runs' | 'experiments' | 'losses'>;
/** It throws if the repair has been cancelled. */
type Reporter = (progress: Progress) => void;

/** This share of the progress bar goes to finding the rows. */
const SEARCH_SHARE = 0.2;
const MAX_NAMED_IDS = 20;

/** Copies every run and experiment that can still be read. `to` appears only once it is whole. */
export async function repairArchive(
  from: string,
  to: string,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: (progress: Progress) => void } = {},
): Promise<RepairReport> {
  if (existsSync(to) || isLink(to)) {
    throw new InputError(`${to} exists, and a repair never overwrites a file; name another`);
  }
  checkFolderOf(to);
  const draft = draftOf(to);
  const source = openSource(from, `${draft}.copy`);
  const target = new Archive(draft);
  try {
    const copied = await copyAll(source, target, (progress) => {
      signal?.throwIfAborted();
      onProgress?.(progress);
    });
    target.close();
    await publishNewDraft(to);
    const advice = `The new archive is ${to}. To open it from now on, give it with --archive or PELORUS_ARCHIVE; or close Pelorus, move the old one away, and give the new one its name.`;
    return { from, to, ...copied, advice };
  } catch (error) {
    throw explained(error, to, 'the new archive was not made');
  } finally {
    target.close();
    source.close();
    if (existsSync(draft)) removeWithJournals(draft);
  }
}

function checkFolderOf(to: string): void {
  try {
    mkdirSync(dirname(to), { recursive: true });
    accessSync(dirname(to), constants.W_OK);
  } catch {
    throw new InputError(`the folder of ${to} is read-only or out of reach; name another`);
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

async function copyAll(source: Source, target: Archive, report: Reporter): Promise<Copied> {
  const { pages, remains } = await search(source, report);
  const rowsOf = (table: Table, id: number): Value[][] =>
    (remains[table].get(id) ?? []).map((cell) => withCrcs(pages.valuesOf(cell)));
  // An id that is found only by searching a damaged page may be that of a deleted run.
  const runIds = ascending([
    ...remains.runs.keys(),
    ...listedIds(remains.recordings),
    ...listedIds(remains.solutions),
  ]);
  const experimentIds = ascending([...remains.experiments.keys()]);
  const lastIds = {
    runs: Math.max(remains.lastIds.runs, runIds.at(-1) ?? 0),
    experiments: Math.max(remains.lastIds.experiments, experimentIds.at(-1) ?? 0),
  };

  const copied: Copied = { runs: [], experiments: [], losses: [] };
  let done = 0;
  const begin = async (subject: Subject, id: number): Promise<void> => {
    await nextTurn();
    const share = done++ / (runIds.length + experimentIds.length);
    report({
      stage: `Copying ${subject} ${id}`,
      fraction: SEARCH_SHARE + (1 - SEARCH_SHARE) * share,
    });
  };

  for (const id of runIds) {
    await begin('run', id);
    const rows = {
      runs: rowsOf('runs', id),
      recordings: rowsOf('recordings', id),
      pieces: rowsOf('pieces', id),
      solutions: rowsOf('solutions', id),
    };
    const salvage = salvageRun(rows, source.modifiedAt);
    copied.losses.push(...lossesOf('run', id, salvage));
    if (!salvage.copy) continue;
    const { run, trashedAt } = salvage.copy;
    target.save(run, { id, trashedAt });
    copied.runs.push(id);
    // The run may name an experiment that is lost, whose id a later one must not get.
    lastIds.experiments = Math.max(lastIds.experiments, run.analysis.trial?.experimentId ?? 0);
  }
  for (const id of experimentIds) {
    await begin('experiment', id);
    const salvage = salvageExperiment(rowsOf('experiments', id), source.modifiedAt);
    copied.losses.push(...lossesOf('experiment', id, salvage));
    if (!salvage.copy) continue;
    target.experiments.save(salvage.copy, id);
    copied.experiments.push(id);
  }
  target.reserveIds(lastIds);

  if (!source.isWhole) {
    copied.losses.push(
      ...untraced('run', runIds, lastIds.runs),
      ...untraced('experiment', experimentIds, lastIds.experiments),
    );
    if (remains.lastIds.runs + remains.lastIds.experiments === 0) {
      copied.losses.push(UNKNOWN_EXTENT);
    }
  }
  return copied;
}

/** Of the page sizes that the file may have, the right one is that which gives the most rows. */
async function search(
  { file, pageSizes, isWhole }: Source,
  report: Reporter,
): Promise<{ pages: PageFile; remains: Remains }> {
  const searches = [];
  for (const pageBytes of pageSizes) {
    const pages = new PageFile(file, pageBytes, !isWhole);
    const remains = await findRemains(pages, (fraction) =>
      report({ stage: 'Reading the pages', fraction: SEARCH_SHARE * fraction }),
    );
    const cells = [
      remains.runs,
      remains.recordings,
      remains.solutions,
      remains.experiments,
    ].flatMap((table) => [...table.values()].flat());
    searches.push({
      pages,
      remains,
      listedCells: cells.filter(({ isCarved }) => !isCarved).length,
    });
  }
  return searches.reduce((best, each) => (each.listedCells > best.listedCells ? each : best));
}

/** A row from before schema 3 ends before its CRCs, which SQLite would read as null. */
function withCrcs(values: Value[]): Value[] {
  return [...values, null, null];
}

function listedIds(table: Remains[Table]): number[] {
  return [...table].filter(([, cells]) => !cells[0].isCarved).map(([id]) => id);
}

function ascending(ids: number[]): number[] {
  return [...new Set(ids)].sort((a, b) => a - b);
}

function lossesOf(
  subject: Subject,
  id: number,
  { name, copy, losses }: Salvage<unknown>,
): RepairLoss[] {
  if (losses.length === 0) return [];
  const title = `${subject === 'run' ? 'Run' : 'Experiment'} ${id}${name === undefined ? '' : ` (${name})`}`;
  const isCopied = copy !== undefined;
  const message = `${title} ${isCopied ? 'was copied in part' : 'is lost'}: ${losses.join('; ')}.`;
  return [{ subject, id, isCopied, message }];
}

/** Reports the ids that were once given out, and of which no row is left. */
function untraced(subject: Subject, foundIds: number[], lastId: number): RepairLoss[] {
  const count = lastId - foundIds.length;
  if (count === 0) return [];
  const found = new Set(foundIds);
  const named: string[] = [];
  for (let id = 1; id <= lastId && named.length < MAX_NAMED_IDS; id++) {
    if (!found.has(id)) named.push(String(id));
  }
  if (count > named.length) named.push(`${count - named.length} more`);
  const outcome =
    count === 1
      ? 'Unless it had been deleted, it is lost'
      : 'Those that had not been deleted are lost';
  const message = `Nothing was found of ${subject}${count === 1 ? '' : 's'} ${listed(named, 'and')}. ${outcome}.`;
  return [{ subject: 'archive', id: null, isCopied: false, message }];
}

const UNKNOWN_EXTENT: RepairLoss = {
  subject: 'archive',
  id: null,
  isCopied: false,
  message: 'The file no longer says how many runs and experiments it held, so more may be lost.',
};
