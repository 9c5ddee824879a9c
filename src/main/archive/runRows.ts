/**
 * Reads and writes the rows of a run. A function that takes a connection is called within a
 * transaction.
 */
import { annotationsSchema, type Annotations } from '@shared/run/annotations';
import type { RunAnalysis, RunSummary } from '@shared/run/summary';
import type { StoredAnalysis } from '../formats/run/analysis';
import { analysis1Schema } from '../formats/run/format1';
import { ChecksumError, verified, type PackedRow } from './checksum';
import type { Connection } from './connection';
import type { PackedRun } from './packedRun';

/**
 * better-sqlite3 takes no value over 536 MB, and days of a real receiver's measurements can pack to
 * more. `recordings` then has the first piece and the CRC of the whole, and `recording_pieces` has the
 * rest. That table is made when it is first needed.
 */
const PIECE_BYTES = 500_000_000;

const CREATE_TABLE = `CREATE TABLE IF NOT EXISTS recording_pieces (
     run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
     start_byte INTEGER NOT NULL,
     end_byte INTEGER NOT NULL,
     piece BLOB NOT NULL,
     PRIMARY KEY (run_id, start_byte)
   ) STRICT`;

export function insertRecording(
  connection: Connection,
  id: number,
  { packed, packed_crc: crc }: PackedRow,
  pieceBytes = PIECE_BYTES,
): void {
  connection.execute(
    'INSERT INTO recordings VALUES (?, ?, ?)',
    id,
    packed.subarray(0, pieceBytes),
    crc,
  );
  if (packed.length > pieceBytes) connection.execute(CREATE_TABLE);
  for (let start = pieceBytes; start < packed.length; start += pieceBytes) {
    const piece = packed.subarray(start, start + pieceBytes);
    connection.execute(
      'INSERT INTO recording_pieces VALUES (?, ?, ?, ?)',
      id,
      start,
      start + piece.length,
      piece,
    );
  }
}

export function selectRecording(connection: Connection, id: number): PackedRow | undefined {
  const first = connection.select<PackedRow>('SELECT * FROM recordings WHERE run_id = ?', id).at(0);
  const hasTable =
    connection.select("SELECT 1 FROM sqlite_schema WHERE name = 'recording_pieces'").length > 0;
  if (!first || !hasTable) return first;
  const sql = 'SELECT piece FROM recording_pieces WHERE run_id = ? ORDER BY start_byte';
  const rest = connection.select<{ piece: unknown }>(sql, id).map(({ piece }) => piece);
  return { ...first, packed: joinPieces(first.packed, rest) };
}

/** A damaged piece is left out, so that the whole fails its CRC. */
export function joinPieces(first: Uint8Array, rest: unknown[]): Uint8Array {
  if (rest.length === 0) return first;
  return Buffer.concat([first, ...rest].filter((piece) => piece instanceof Uint8Array));
}

export function selectSolutions(connection: Connection, id: number): PackedRow[] {
  return connection.select('SELECT * FROM solutions WHERE run_id = ? ORDER BY position', id);
}

/** Positions give the order of a run's solutions. They may have gaps, so that no row need move. */
export interface RowChanges {
  deleted: number[];
  inserted: [position: number, row: PackedRow][];
}

/**
 * Keeps each row that still holds the right solution, in whichever format it is. A filter's solution
 * follows from its name, and an imported one is known by its CRC.
 */
export function planRowChanges(
  connection: Connection,
  id: number,
  before: RunAnalysis,
  after: PackedRun,
): RowChanges {
  const stored = connection.select<{ position: number; packed_crc: number | null }>(
    'SELECT position, packed_crc FROM solutions WHERE run_id = ? ORDER BY position',
    id,
  );
  const unused = new Set(stored.map(({ position }) => position));
  const inserted: RowChanges['inserted'] = [];
  let lastPosition = -1;
  after.analysis.solutions.forEach(({ filter, imported }, i) => {
    const row = after.solutions[i];
    const kept = stored.find(({ position, packed_crc: crc }, j) => {
      const old = before.solutions.at(j);
      const isSame = imported ? crc === row.packed_crc : !old?.imported;
      return old?.filter === filter && isSame && position > lastPosition;
    });
    lastPosition = kept?.position ?? lastPosition + 1;
    if (kept) unused.delete(kept.position);
    else inserted.push([lastPosition, row]);
  });
  return { deleted: [...unused], inserted };
}

export function changeSolutionRows(connection: Connection, id: number, changes: RowChanges): void {
  for (const position of changes.deleted) {
    connection.execute('DELETE FROM solutions WHERE run_id = ? AND position = ?', id, position);
  }
  for (const [position, { packed, packed_crc: crc }] of changes.inserted) {
    connection.execute('INSERT INTO solutions VALUES (?, ?, ?, ?)', id, position, packed, crc);
  }
}

/** A row of the table `runs` has the user's annotations, and the analysis. */
export interface RunRow extends Record<keyof Annotations | 'created_at' | 'analysis', string> {
  id: number;
  analysis_crc: number | null;
}

/** The cells are in the order name, tags, notes, bookmarks. */
export function annotationCells({ name, tags, notes, bookmarks }: Annotations): string[] {
  return [name, JSON.stringify([...new Set(tags)]), notes, JSON.stringify(bookmarks)];
}

/** A row from before schema 3 has no CRC, and is checked as a run file is. */
export function analysisOf(row: RunRow): StoredAnalysis {
  const analysis: unknown = JSON.parse(verified(row.analysis, row.analysis_crc));
  if (row.analysis_crc === null && !analysis1Schema.safeParse(analysis).success) {
    throw new ChecksumError();
  }
  return analysis as StoredAnalysis;
}

export function summaryOf(row: RunRow, analysis: RunAnalysis): RunSummary {
  const { id, name, notes, created_at: createdAt } = row;
  const tags = annotationsSchema.shape.tags.safeParse(JSON.parse(row.tags)).data;
  const bookmarks = annotationsSchema.shape.bookmarks.safeParse(JSON.parse(row.bookmarks)).data;
  if (!tags || !bookmarks || Number.isNaN(Date.parse(createdAt))) throw new ChecksumError();
  return { id, name, createdAt, tags, notes, bookmarks, ...analysis };
}
