import { InputError } from './errors';

const EPOCHS = 250_000;
const SATELLITES = 64;
const SOLUTION_EPOCHS = 2_000_000;
const RUN_HEADER_BYTES = 200_000_000;

/** The size of the largest run that the other limits allow, rounded up to a whole GB. */
function largestRunBytes(): number {
  // An epoch has a range and a range rate of each satellite, a height and a turn rate.
  const measurements = 2 * SATELLITES + 2;
  // A real measurement takes 92 bytes with its reductions, and a residual takes 17.
  // Beside those, a recording and a solution each have fewer than 64 columns of 8 bytes.
  const recordingBytes = EPOCHS * (92 * measurements + 64 * 8);
  const solutionBytes = SOLUTION_EPOCHS * (17 * measurements + 64 * 8);
  return Math.ceil((RUN_HEADER_BYTES + recordingBytes + solutionBytes) / 1e9) * 1e9;
}

/** Every size that Pelorus refuses to go past. */
export const LIMITS = {
  epochs: EPOCHS,
  waypoints: 1000,
  /** Of a track or sky file, and of what it unpacks to. */
  dataFileBytes: 200_000_000,
  /** Of a track or sky file, not counting blank ones. */
  textLines: 12_000_000,
  trackFixes: 2_000_000,
  trackDurationS: 48 * 3600,
  /** Fixes further apart are not of one flight. */
  trackGapS: 12 * 3600,
  /** Of the RINEX files of one run. */
  solveFiles: 200,
  observedS: 31 * 86_400,
  trackHeightM: 60_000,
  /** A scenario keeps no more of a track's fixes. */
  pathFixes: 200_000,
  satellites: SATELLITES,
  /** Of one satellite. */
  ephemerides: 500,
  /** In one file. */
  tracks: 10_000,
  skyRecords: 100_000,
  trackSpeedMps: 2000,
  phases: 100,
  /** Of each kind. */
  faults: 100,
  filtersPerRun: 32,
  /** Epochs times filters. Each takes about 230 bytes. */
  solutionEpochs: SOLUTION_EPOCHS,
  /** Seeds of one experiment. */
  trials: 100_000,
  sweepValues: 100,
  /** Grid points times filters. */
  sweepPoints: 2500,
  /** Trials times filters or points, times one more than the phases. Each takes 80 bytes. */
  measuredSpans: 1_000_000,
  workers: 64,
  nameLength: 200,
  descriptionLength: 2000,
  notesLength: 20_000,
  tags: 32,
  tagLength: 40,
  bookmarks: 200,
  /** Of a run file, and of what it unpacks to. */
  runFileBytes: largestRunBytes(),
  /** Of all in a run file that is not a column. */
  runHeaderBytes: RUN_HEADER_BYTES,
  /** Also of a request that carries a scenario. */
  scenarioFileBytes: 32_000_000,
  /** Of a request to solve, with all its files. */
  solveBodyBytes: 400_000_000,
  requestBodyBytes: 1_000_000,
  /** Of XML elements, and of JSON lists and objects. */
  nesting: 200,
  tableColumns: 2000,
  /** Rows times columns, over all sheets. */
  workbookCells: 50_000_000,
  seed: 2 ** 32 - 1,
} as const;

/** How long a run that was deleted in the window can be restored. */
export const TRASH_DAYS = 30;

export function tooLarge(fileName: string, verb: string): InputError {
  return new InputError(
    `${fileName} ${verb} over the limit of ${LIMITS.dataFileBytes / 1e6} MB; split it or thin it`,
  );
}
