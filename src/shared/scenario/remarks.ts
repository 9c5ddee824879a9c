/** What anyone who reads a run's results should know of where they came from. */
import { startMsOf } from '../time/utc';
import type { Scenario } from './scenario';
import { skyTitle, staleSkyWarning } from './skyFacts';

export function remarksOn(scenario: Scenario): string[] {
  const sky = skyNotice(scenario);
  return [simulationNotice(scenario), ...(sky ? [sky] : [])];
}

function simulationNotice({ source, path }: Scenario): string {
  const file = source?.file;
  if (path.kind === 'track') {
    return `The path is a recorded track${file ? ` (${file})` : ''}; the receiver along it is simulated.`;
  }
  return file
    ? `The route is from ${file}; the aircraft and the receiver are simulated.`
    : 'The flight and the receiver are simulated.';
}

/** Only a dated flight could be taken to have flown under its sky. */
export function skyNotice(subject: Pick<Scenario, 'sky' | 'startUtc'>): string | undefined {
  const { sky, startUtc } = subject;
  if (startUtc === undefined) return undefined;
  if (sky.kind === 'circular')
    return `The sky (${skyTitle(sky)}) is a typical one, not that of any date.`;
  return staleSkyWarning(sky, startMsOf(subject));
}
