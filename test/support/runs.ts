import { emptyColumns } from '@shared/columns';
import { makeChannel } from '@shared/run/channels';
import { readsAltimeterAt } from '@shared/run/receiver';
import type { Run } from '@shared/run/run';
import { COVARIANCE_COLUMNS, FixStatus, type Solution } from '@shared/run/solution';
import type { OpenRun } from '@shared/run/summary';
import { trackAt } from '@shared/run/trajectory';
import { computeRun } from '../../src/main/analysis/computeRun';
import { summarizeRun } from '../../src/main/analysis/summarize';
import { range } from './maths';
import { study } from './scenarios';

/** The first minute of the study's flight, with a date. */
export function shortRun(filters = ['case-3']): Run {
  const scenario = { ...study('untilS=60'), startUtc: '2024-03-01T12:00:00Z' };
  return computeRun({ scenario, filters }, () => {}).run;
}

/**
 * What a file might give of a run: its path at 2 Hz, 3 m too high, with a gap from 20 to 30 s and no
 * velocity. Its σ is 2 m on each axis, unless `hasSigma` is false.
 */
export function importedSolution(run: Run, name = 'imported', hasSigma = true): Solution {
  const halfSeconds = Float64Array.from({ length: 2 * run.timeS.at(-1) }, (_, i) => i / 2);
  const timeS = halfSeconds.filter((each) => each <= 20 || each >= 30);
  const track = trackAt(run.earth, run.path, timeS);
  track.heightM = track.heightM.map((heightM) => heightM + 3);
  for (const axis of ['North', 'East', 'Down']) track[`velocity${axis}Mps`].fill(NaN);
  const positionCovarianceM2 = emptyColumns(COVARIANCE_COLUMNS, timeS.length);
  if (hasSigma) {
    for (const each of ['northNorth', 'eastEast', 'downDown']) positionCovarianceM2[each].fill(4);
    for (const each of ['northEast', 'northDown', 'eastDown']) positionCovarianceM2[each].fill(0);
  }
  return {
    name,
    source: { kind: 'import', file: `${name}.pos`, format: 'RTKLIB solution', notes: [] },
    timeS,
    track,
    status: Uint8Array.from(timeS, (each) => (each < 10 ? FixStatus.float : FixStatus.fixed)),
    positionCovarianceM2,
    velocityCovarianceM2ps2: emptyColumns(COVARIANCE_COLUMNS, timeS.length),
    channels: [makeChannel('satellitesUsed', new Float64Array(timeS.length).fill(9))],
    divergence: null,
  };
}

/** A run that has a solution with no σ, and nothing else: no receiver, sky, truth or known events. */
export function bareRun(): Run {
  const full = shortRun();
  const { earth, startGpsS, startUtc, timeS } = full;
  return {
    provenance: { name: 'bare', files: ['bare.gpx'], notes: [] },
    earth,
    startGpsS,
    startUtc,
    timeS,
    path: { timeS, track: full.path.track, channels: [] },
    isStation: false,
    receivers: [],
    solutions: [importedSolution(full, 'bare', false)],
  };
}

/** The rover's measurements of one kind, which is "pseudorange", "rate" or "altitude", lost ones included. */
export function measurementsOf({ receivers: [rover] }: Pick<Run, 'receivers'>, kind: string) {
  const { firstOfEpoch, signal, pseudorangeM, pseudorangeRateMps } = rover.observations;
  return [...rover.timeS.keys()].flatMap((epoch) => {
    if (kind === 'altitude') {
      return readsAltimeterAt(rover, epoch) ? [{ epoch, value: rover.altitudeM[epoch] }] : [];
    }
    return range(firstOfEpoch[epoch], firstOfEpoch[epoch + 1] - 1).map((row) => ({
      epoch,
      satellite: signal[row],
      id: rover.signals[signal[row]].satellite,
      value: (kind === 'rate' ? pseudorangeRateMps : pseudorangeM)[row],
    }));
  });
}

/** The run with a summary, as if it were run 1 of an archive. */
export function opened(run: Run): OpenRun {
  const annotations = { name: run.provenance.name, tags: [], notes: '', bookmarks: [] };
  const summary = { id: 1, createdAt: '2024-03-01T13:00:00.000Z', ...annotations };
  return { summary: { ...summary, ...summarizeRun(run) }, run };
}
