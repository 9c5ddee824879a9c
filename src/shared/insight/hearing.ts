/** What a real receiver heard at an epoch, and what of it could be used. */
import { counted, listed } from '../format';
import { MeasurementKind, ObservationStatus, type Recording } from '../run/receiver';
import type { Run } from '../run/run';
import { inViewAt } from './skyView';

const SWITCHED_OFF = 'switched off';
const MASKED = 'under the mask';
const FLAWS: Partial<Record<number, string>> = {
  [ObservationStatus.noEphemeris]: 'without an ephemeris',
  [ObservationStatus.unhealthy]: 'unhealthy',
  [ObservationStatus.outlier]: 'far off',
};

/** The ObservationStatus of each range, by its satellite's id. Null for a simulation, which hears all in view. */
export function standingsAt(
  { measurements, satellites }: Recording,
  epoch: number,
): Map<string, number> | null {
  const { firstOfEpoch, kind, satellite, standing } = measurements;
  if (!standing) return null;
  const standings = new Map<string, number>();
  for (let i = firstOfEpoch[epoch]; i < firstOfEpoch[epoch + 1]; i++) {
    if (kind[i] === MeasurementKind.range) standings.set(satellites[satellite[i]].id, standing[i]);
  }
  return standings;
}

/** Such as "5 satellites are heard, but G01 is unhealthy, and G02 and G03 are under the mask". */
export function describeHearing(run: Run, epoch: number): string {
  const heard = [...(standingsAt(run.recording, epoch) ?? [])];
  if (heard.length === 0) return 'No satellite is heard';

  const { satellites } = run.sky;
  const used = inViewAt(run, epoch).map(({ satellite }) => satellites[satellite].id);
  // A what-if has its own mask and satellites, so the sky is asked, not the standing.
  const causeOf = ([id, standing]: [string, number]): string =>
    FLAWS[standing] ?? (satellites.some((each) => each.id === id) ? MASKED : SWITCHED_OFF);
  const leftOut = heard.filter(([id]) => !used.includes(id));
  const clauses = [...Map.groupBy(leftOut, causeOf)].map(([cause, members]) => {
    const ids = members.map(([id]) => id).sort();
    return `${listed(ids, 'and')} ${verbFor(ids.length)} ${cause}`;
  });
  const count = `${counted(heard.length, 'satellite')} ${verbFor(heard.length)} heard`;
  return clauses.length === 0 ? count : `${count}, but ${clauses.join(', and ')}`;
}

function verbFor(count: number): string {
  return count === 1 ? 'is' : 'are';
}
