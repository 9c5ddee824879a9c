/** Every size that Pelorus refuses to go past. */
export const LIMITS = {
  epochs: 250_000,
  waypoints: 1000,
  satellites: 64,
  phases: 100,
  filtersPerRun: 32,
  nameLength: 200,
  descriptionLength: 2000,
  scenarioFileBytes: 1_000_000,
  requestBodyBytes: 1_000_000,
  seed: 2 ** 32 - 1,
} as const;
