/** Every size that Pelorus refuses to go past. */
export const LIMITS = {
  epochs: 250_000,
  waypoints: 1000,
  satellites: 64,
  phases: 100,
  filtersPerRun: 32,
  /** Epochs times filters. Each takes about 230 bytes. */
  solutionEpochs: 2_000_000,
  nameLength: 200,
  descriptionLength: 2000,
  notesLength: 20_000,
  tags: 32,
  tagLength: 40,
  bookmarks: 200,
  runFileBytes: 600_000_000,
  scenarioFileBytes: 1_000_000,
  requestBodyBytes: 1_000_000,
  seed: 2 ** 32 - 1,
} as const;

/** How long a run that was deleted in the window can be restored. */
export const TRASH_DAYS = 30;
