import { InputError } from './errors';

const EPOCHS = 250_000;
const SATELLITES = 64;
const SOLUTION_EPOCHS = 2_000_000;
const TRACK_FIXES = 2_000_000;
const RUN_HEADER_BYTES = 200_000_000;

/** Gives the size of the largest run that the other limits allow, rounded up to a whole GB. */
function largestRunBytes(): number {
  // An epoch has a pseudorange and a pseudorange rate of each satellite, a height and a turn rate.
  const measurements = 2 * SATELLITES + 2;
  // A real measurement takes at most 92 bytes with its corrections, and an innovation takes 17.
  // Beside those, the run and a solution each have fewer than 64 columns of 8 bytes.
  const recordingBytes = EPOCHS * (92 * measurements + 64 * 8);
  const solutionBytes = SOLUTION_EPOCHS * (17 * measurements + 64 * 8);
  // A truth that was read from a file has rows of its own, with at most 14 columns.
  const truthBytes = TRACK_FIXES * 14 * 8;
  return Math.ceil((RUN_HEADER_BYTES + recordingBytes + solutionBytes + truthBytes) / 1e9) * 1e9;
}

/** Pelorus refuses any input that goes past one of these sizes. */
export const LIMITS = {
  epochs: EPOCHS,
  waypoints: 1000,
  /** This holds for a track or sky file, and for what it unpacks to. */
  dataFileBytes: 200_000_000,
  /** Blank lines are not counted. */
  textLines: 12_000_000,
  trackFixes: TRACK_FIXES,
  trackDurationS: 48 * 3600,
  /** Fixes that are further apart do not belong to one flight. */
  trackGapS: 12 * 3600,
  /** One run is solved from at most this many RINEX files. */
  solveFiles: 200,
  observedS: 31 * 86_400,
  trackHeightM: 60_000,
  /** A scenario keeps at most this many of a track's fixes. */
  pathFixes: 200_000,
  satellites: SATELLITES,
  /** A receiver may track each satellite on several signals. */
  signals: 32 * SATELLITES,
  /** This is counted for each satellite. */
  ephemerides: 500,
  /** This is counted in each file. */
  tracks: 10_000,
  skyRecords: 100_000,
  trackSpeedMps: 2000,
  phases: 100,
  /** This is counted for each kind of fault. */
  faults: 100,
  /** Imported solutions count as filters. */
  filtersPerRun: 32,
  /** This bounds the rows of all the solutions of a run together. A row takes about 230 bytes. */
  solutionEpochs: SOLUTION_EPOCHS,
  /** This is counted for each solution or other trajectory. */
  channels: 64,
  /** One experiment flies at most this many seeds. */
  trials: 100_000,
  sweepValues: 100,
  /** This bounds the points of a sweep's grid times its filters. */
  sweepPoints: 2500,
  /** This bounds trials × filters or grid points × (phases + 1). Each takes 80 bytes. */
  measuredSpans: 1_000_000,
  workers: 64,
  nameLength: 200,
  descriptionLength: 2000,
  notesLength: 20_000,
  tags: 32,
  tagLength: 40,
  bookmarks: 200,
  /** This holds for a run file, and for what it unpacks to. */
  runFileBytes: largestRunBytes(),
  /** The header is all of a run file that is not a column. */
  runHeaderBytes: RUN_HEADER_BYTES,
  /** This also holds for a request that carries a scenario. */
  scenarioFileBytes: 32_000_000,
  /** This holds for a request to solve, with all its files. */
  solveBodyBytes: 400_000_000,
  requestBodyBytes: 1_000_000,
  /** XML elements, and JSON lists and objects, nest no deeper. */
  nesting: 200,
  tableColumns: 2000,
  /** This bounds rows times columns, summed over all sheets. */
  workbookCells: 50_000_000,
  seed: 2 ** 32 - 1,
} as const;

/** A run that was deleted in the window can be restored for this long. */
export const TRASH_DAYS = 30;

export function tooLarge(fileName: string, verb: string): InputError {
  return new InputError(
    `${fileName} ${verb} over the limit of ${LIMITS.dataFileBytes / 1e6} MB; split it or thin it`,
  );
}
