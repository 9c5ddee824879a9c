/** "PLRS", which marks a SQLite file as an archive. */
export const APPLICATION_ID = 0x504c5253;

/** Large pages suit blobs of megabytes. */
export const PAGE_BYTES = 32_768;

/** Step n takes the schema from version n to n + 1. A released step never changes. */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     tags TEXT NOT NULL,
     notes TEXT NOT NULL,
     bookmarks TEXT NOT NULL,
     created_at TEXT NOT NULL,
     trashed_at TEXT,
     analysis TEXT NOT NULL
   ) STRICT;
   CREATE TABLE recordings (
     run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
     packed BLOB NOT NULL
   ) STRICT;
   CREATE TABLE solutions (
     run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
     position INTEGER NOT NULL,
     packed BLOB NOT NULL,
     PRIMARY KEY (run_id, position)
   ) STRICT;`,
  `CREATE TABLE experiments (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     summary TEXT NOT NULL,
     packed BLOB NOT NULL
   ) STRICT;`,
  // Older rows get no checksum: one made now would vouch for any damage that they have.
  `ALTER TABLE runs ADD COLUMN analysis_crc INTEGER;
   ALTER TABLE recordings ADD COLUMN packed_crc INTEGER;
   ALTER TABLE solutions ADD COLUMN packed_crc INTEGER;
   ALTER TABLE experiments ADD COLUMN summary_crc INTEGER;
   ALTER TABLE experiments ADD COLUMN packed_crc INTEGER;`,
  // No table changes. The new version keeps Pelorus 1.0.0 from misreading rows in run format 2.
  '',
];

/**
 * An archive of this version has today's tables, and is used as it is until it must hold run format 2.
 * So it opens where it is read-only, and Pelorus 1.0.0 can still read it after it has been looked at.
 */
export const OLDEST_USABLE_VERSION = 3;
