/** What anyone who reads a run's results should know of where they came from. */
import { listed } from '../format';
import type { Scenario } from '../scenario/scenario';
import { skyNotice } from '../scenario/skyFacts';
import type { Run } from './run';

const MAX_LISTED_FILES = 3;

export function remarksOnRun(run: Run): string[] {
  const { scenario, files } = run.provenance;
  const origin = scenario
    ? [simulationNotice(scenario), skyNotice(scenario)]
    : [filesNotice(files)];
  return [...origin, referenceNotice(run)].filter((remark) => remark !== undefined);
}

function filesNotice(files: string[]): string {
  const names = files.length > MAX_LISTED_FILES ? `${files.length} files` : listed(files, 'and');
  return `The measurements were read from ${names}.`;
}

/** The truth of a simulation goes without saying. */
function referenceNotice({ referenceSolution, truth, provenance }: Run): string | undefined {
  if (referenceSolution !== undefined) {
    return `Errors are from the solution “${referenceSolution}”, which has errors of its own.`;
  }
  if (!truth) return 'There is no truth, so errors are unknown.';
  return provenance.scenario
    ? undefined
    : `Errors are from the truth that was given (${truth.name}).`;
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
