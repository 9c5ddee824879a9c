/**
 * Sorts the rows that are left in a file into the archive's tables, by the types of their columns.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MAX_ROWS, type Cell, type PageFile } from './pages';

export type Table = 'runs' | 'recordings' | 'pieces' | 'solutions' | 'experiments';

/** An INTEGER PRIMARY KEY is stored as null, and rows from before schema 3 lack the CRCs. */
const SHAPES: [Table, RegExp][] = [
  ['runs', /^NT{5}[NT]T[NI]?$/],
  ['recordings', /^NB[NI]?$/],
  ['pieces', /^IIIB$/],
  ['solutions', /^IIB[NI]?$/],
  ['experiments', /^NTB(?:[NI]{2})?$/],
];
const SEQUENCE_SHAPE = 'TI';
const PAGES_PER_TURN = 1000;

export interface Remains extends Record<Table, Map<number, Cell[]>> {
  /** This is the last id that each table gave out, or 0 if that record is lost. */
  lastIds: Record<'runs' | 'experiments', number>;
}

/** Each table's cells are listed by the id of their run or experiment, with carved ones last. */
export async function findRemains(
  pages: PageFile,
  onProgress: (fraction: number) => void,
): Promise<Remains> {
  const cells: Cell[] = [];
  for (let pageNumber = 2; pageNumber <= pages.pageCount; pageNumber++) {
    cells.push(...pages.cellsOf(pageNumber));
    if (pageNumber % PAGES_PER_TURN !== 0) continue;
    await nextTurn();
    onProgress(pageNumber / pages.pageCount);
  }

  const remains: Remains = {
    runs: new Map(),
    recordings: new Map(),
    pieces: new Map(),
    solutions: new Map(),
    experiments: new Map(),
    lastIds: { runs: 0, experiments: 0 },
  };
  for (const cell of cells.sort((a, b) => Number(a.isCarved) - Number(b.isCarved))) {
    if (cell.shape === SEQUENCE_SHAPE) noteLastId(remains.lastIds, pages.leadingValuesOf(cell));
    const table = SHAPES.find(([, shape]) => shape.test(cell.shape))?.[0];
    if (!table) continue;
    // Where the id is not the row's own, it is the first column.
    const id = cell.shape.startsWith('I') ? pages.leadingValuesOf(cell)[0] : cell.rowid;
    if (isId(id)) remains[table].set(id, [...(remains[table].get(id) ?? []), cell]);
  }
  return remains;
}

function noteLastId(lastIds: Remains['lastIds'], [table, id]: unknown[]): void {
  if ((table === 'runs' || table === 'experiments') && isId(id)) {
    lastIds[table] = Math.max(lastIds[table], id);
  }
}

function isId(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 1 && value < MAX_ROWS;
}
