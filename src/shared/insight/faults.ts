import type { Fault, Run } from '../run/run';

/**
 * The faults that touch a run's sky. Release 1.0.0 also stored those of satellites that were left
 * out, and a what-if leaves out more. A stored fault names its satellite only in its title.
 */
export function faultsOf({ scenario, truth, sky }: Run): Fault[] {
  // A run from before faults were simulated has no such field, in its truth or in its scenario.
  if (!scenario || !truth.faults) return [];
  const present = new Set(sky.satellites.map(({ id }) => id));
  const absent = scenario.faults.clockRamps.filter(({ id }) => !present.has(id));
  return truth.faults.filter(({ title }) => !absent.some(({ id }) => title.startsWith(`${id}’s `)));
}
