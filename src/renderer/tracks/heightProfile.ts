import type { TrackPreview } from '@shared/fileReport';
import { clockTime, fixed } from '@shared/format';
import { nearestIndex } from '@shared/numbers';
import { emptyColumn } from '@shared/columns';
import { startMsOf, utcText } from '@shared/time/utc';
import { METRES_PER_FOOT } from '@shared/units';
import { extentOf, widened } from '@shared/series/axes';
import type { Plot, Series } from '@shared/series/plot';

const MIN_RANGE_M = 20;

/** The path's height against time, with the file's own altitudes beside it. */
export function heightProfile({ path, fixes, scenario }: TrackPreview): Plot {
  const startMs = startMsOf(scenario);
  const lastS = path.timeS[path.timeS.length - 1];
  const writtenM = emptyColumn(path.timeS.length);
  // Each of the path's times shows the fix that is nearest to it, within one step.
  const leastOffS = path.timeS.map(() => path.timeS[1]);
  fixes.utcMs.forEach((utcMs, fix) => {
    const timeS = (utcMs - startMs) / 1000;
    const row = nearestIndex(path.timeS, timeS);
    const offS = Math.abs(timeS - path.timeS[row]);
    if (!(offS < leastOffS[row])) return;
    leastOffS[row] = offS;
    writtenM[row] = fixes.altitudeM[fix];
  });

  // A spike must not flatten the rest, so the file's values may widen the range only so far.
  const [lowM, highM] = extentOf([path.altitudeM]);
  const [leastM] = extentOf([writtenM]);
  const bottomM = Math.min(lowM, Math.max(leastM, Math.min(lowM, 0) - 100));
  const [unit, unitS] = lastS > 3 * 3600 ? ['Hours', 3600] : ['Minutes', 60];
  const x = path.timeS.map((timeS) => timeS / unitS);
  const written: Series = {
    label: 'in the file',
    color: 'solution-1',
    style: 'points',
    x,
    values: writtenM,
  };
  const flown: Series = {
    label: 'true path',
    color: 'text',
    style: 'line',
    x,
    values: path.altitudeM,
  };
  return {
    title: 'Height above sea level',
    unit: 'm',
    x: { label: `${unit} from the start` },
    y: { range: widened([bottomM, Math.max(highM, bottomM + MIN_RANGE_M)], 0.08) },
    series: leastM < Infinity ? [written, flown] : [flown],
    describe({ label, values }, i) {
      const heightM = values[i];
      const utc = scenario.startUtc ? `, ${utcText(startMs + 1000 * path.timeS[i])}` : '';
      return `${clockTime(path.timeS[i])}${utc}: ${fixed(heightM, 0)} m (${fixed(heightM / METRES_PER_FOOT, 0)} ft) ${label}`;
    },
  };
}
