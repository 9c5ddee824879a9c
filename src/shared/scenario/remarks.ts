/** What anyone who reads a run's results should know of where they came from. */
import { listed } from '../format';
import type { Origin } from '../run/run';
import { startMsOf } from '../time/utc';
import type { Scenario } from './scenario';
import { skyTitle, staleSkyWarning } from './skyFacts';

export function remarksOnRun({ scenario, observation }: Origin): string[] {
  if (observation) {
    const { files, truthName } = observation;
    const truth = truthName
      ? `Errors are from the truth that was given (${truthName}).`
      : 'There is no truth, so errors are unknown.';
    return [
      `The measurements were read from ${files.length > 3 ? `${files.length} files` : listed(files, 'and')}.`,
      truth,
    ];
  }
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
  if (sky.kind === 'circular') {
    return `The sky (${skyTitle(sky)}) is a typical one, not that of any date.`;
  }
  return staleSkyWarning(sky, startMsOf(subject));
}
