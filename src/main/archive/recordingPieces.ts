/**
 * better-sqlite3 takes no value over 536 MB, and days of a real receiver's measurements can pack to
 * more. `recordings` then has the first piece and the CRC of the whole, and the rest goes here.
 * The table is made when it is first needed, so that other archives stay as 1.0.0 knows them.
 */
import type { Connection } from './connection';
import type { PackedRow } from './checksum';

const PIECE_BYTES = 500_000_000;

const CREATE_TABLE = `CREATE TABLE IF NOT EXISTS recording_pieces (
     run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
     start_byte INTEGER NOT NULL,
     end_byte INTEGER NOT NULL,
     piece BLOB NOT NULL,
     PRIMARY KEY (run_id, start_byte)
   ) STRICT`;

/** Within a write. */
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

/** Within a read. */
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
