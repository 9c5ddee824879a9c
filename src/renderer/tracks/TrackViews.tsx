/** Previews a track on a map and in a plot of its height. */
import { useMemo, type ReactElement } from 'react';
import { emptyColumn } from '@shared/columns';
import type { TrackPreview } from '@shared/fileReport';
import { clockTime, fixed } from '@shared/format';
import { nearestIndex } from '@shared/numbers';
import { extentOf, widened } from '@shared/series/axes';
import type { Plot, Series } from '@shared/series/plot';
import { startMsOf, utcText } from '@shared/time/utc';
import { METRES_PER_FOOT } from '@shared/units';
import { FittedMap } from '../map/FittedMap';
import { PlotFigure } from '../plots/PlotFigure';
import { isDropped, TrackMap } from './trackMap';

export function TrackViews({ preview }: { preview: TrackPreview }): ReactElement {
  const { content, profile, dropped } = useMemo(
    () => ({
      content: { path: preview.path, fixes: { ...preview.fixes, fates: preview.fates } },
      profile: heightProfile(preview),
      dropped: preview.fates.filter(isDropped).length,
    }),
    [preview],
  );
  return (
    <>
      <FittedMap subject="track" create={(container) => new TrackMap(container)} content={content}>
        <p className="track-key">
          <span className="key-path">true path</span>
          <span className="key-fix">fixes</span>
          {dropped > 0 && <span className="key-dropped">{dropped} dropped</span>}
        </p>
      </FittedMap>
      <PlotFigure plot={profile} />
    </>
  );
}

const MIN_RANGE_M = 20;

/** Plots the path's height against time, with the file's own altitudes beside it. */
function heightProfile({ path, fixes, scenario }: TrackPreview): Plot {
  const startMs = startMsOf(scenario);
  const lastS = path.timeS[path.timeS.length - 1];
  const writtenM = emptyColumn(path.timeS.length);
  // At each time of the path, the nearest fix is shown if it is within one step.
  const minOffS = path.timeS.map(() => path.timeS[1]);
  fixes.utcMs.forEach((utcMs, fix) => {
    const timeS = (utcMs - startMs) / 1000;
    const row = nearestIndex(path.timeS, timeS);
    const offS = Math.abs(timeS - path.timeS[row]);
    if (!(offS < minOffS[row])) return;
    minOffS[row] = offS;
    writtenM[row] = fixes.altitudeM[fix];
  });

  // A spike must not flatten the rest, so the file's values may widen the range only so far.
  const [lowM, highM] = extentOf([path.altitudeM]);
  const [minWrittenM] = extentOf([writtenM]);
  const bottomM = Math.min(lowM, Math.max(minWrittenM, Math.min(lowM, 0) - 100));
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
    series: minWrittenM < Infinity ? [written, flown] : [flown],
    describe({ label, values }, i) {
      const heightM = values[i];
      const utc = scenario.startUtc ? `, ${utcText(startMs + 1000 * path.timeS[i])}` : '';
      return `${clockTime(path.timeS[i])}${utc}: ${fixed(heightM, 0)} m (${fixed(heightM / METRES_PER_FOOT, 0)} ft) ${label}`;
    },
  };
}
