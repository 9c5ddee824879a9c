import { useMemo, type ReactElement } from 'react';
import type { WeakAxis } from '@shared/insight/explain';
import { IN_VIEW, listedAt } from '@shared/insight/satelliteList';
import { skyTracksOf, type SkyTrack } from '@shared/insight/skyView';
import { describeWhatIf, type WhatIf } from '@shared/insight/whatIf';
import { floorIndex } from '@shared/numbers';
import { seenSatellites } from '@shared/series/skyPlots';
import type { EpochProps } from '../state/replay';
import type { ShutOut } from '../state/shutOut';
import { cssColor } from '../ui/palette';
import { SkyDial, skyPointAt } from './SkyDial';

const TRAIL_S = 3600;
const TRAIL_POINTS = 24;
/** Over a pole north swings round, and the whole sky with it. A trail breaks off at such a leap. */
const LONGEST_TRAIL_STEP = 25;

interface SkyPlotProps extends EpochProps {
  whatIf: WhatIf;
  shutOut: ShutOut;
  /** Drawn across the plot, where there is one to blame. */
  weakAxis: WeakAxis | null;
}

/** From the playhead towards another epoch, for as long as the satellite is over the horizon. */
function trailOf({ azimuthRad, elevationRad }: SkyTrack, from: number, to: number): string {
  const steps: string[] = [];
  let previous = { x: Infinity, y: Infinity };
  for (let i = 0; i <= TRAIL_POINTS; i++) {
    const epoch = Math.round(from + ((to - from) * i) / TRAIL_POINTS);
    if (elevationRad[epoch] < 0) break;
    const { x, y } = skyPointAt(azimuthRad[epoch], elevationRad[epoch]);
    const isLeap = Math.hypot(x - previous.x, y - previous.y) > LONGEST_TRAIL_STEP;
    steps.push(`${isLeap ? 'M' : 'L'}${x.toFixed(1)},${y.toFixed(1)}`);
    previous = { x, y };
  }
  return steps.join('');
}

/** The sky from the receiver, with each satellite's trail. */
export function SkyPlot({ replay, epoch, whatIf, shutOut, weakAxis }: SkyPlotProps): ReactElement {
  const { run } = replay;
  const { timeS } = run.recording;
  const colors = useMemo(
    () => new Map(seenSatellites(run).map(({ id, color }) => [id, color])),
    [run],
  );
  const inView = listedAt(run, epoch, whatIf.maskDeg)
    .filter(({ state }) => state === IN_VIEW)
    .map(({ id }) => id);
  const [earlier, later] = [-TRAIL_S, TRAIL_S].map((offsetS) =>
    floorIndex(timeS, timeS[epoch] + offsetS),
  );
  // Under another sky the receiver would have shared out its slots differently.
  const slot = describeWhatIf(run, whatIf) === '' ? replay.slotAt(epoch) : null;
  const weakEnd = weakAxis && skyPointAt(weakAxis.bearingRad, 0);

  const satellites = skyTracksOf(run).map((track, satellite) => {
    const { id, azimuthRad, elevationRad } = track;
    if (elevationRad[epoch] < 0) return null;
    const { x, y } = skyPointAt(azimuthRad[epoch], elevationRad[epoch]);
    const isUsed = inView.includes(id) && !whatIf.switchedOff.includes(id);
    return (
      <g
        key={id}
        className={isUsed ? 'satellite' : 'satellite unused'}
        style={{ color: cssColor(colors.get(id) ?? 'muted') }}
      >
        <path className="trail" d={trailOf(track, epoch, earlier)} />
        <path className="trail ahead" d={trailOf(track, epoch, later)} />
        <circle cx={x} cy={y} r={4} />
        {slot?.satellite === satellite && <circle className="measured" cx={x} cy={y} r={7} />}
        {shutOut.has(id) && (
          <path className="shut-out" d={`M${x - 6},${y - 6}l12,12m0,-12l-12,12`} />
        )}
        <text x={x} y={y + 17}>
          {id}
        </text>
      </g>
    );
  });

  return (
    <figure className="sky-plot">
      <SkyDial maskDeg={whatIf.maskDeg}>
        {weakEnd && (
          <line className="weak" x1={weakEnd.x} y1={weakEnd.y} x2={-weakEnd.x} y2={-weakEnd.y} />
        )}
        {satellites}
      </SkyDial>
      <figcaption>
        <span className="key-past">past hour</span>
        <span className="key-ahead">next hour</span>
        <span className="key-mask">mask {whatIf.maskDeg}°</span>
        {weakEnd && <span className="key-weak">weak axis</span>}
      </figcaption>
    </figure>
  );
}
