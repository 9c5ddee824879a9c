import { memo, useMemo, type ReactElement } from 'react';
import type { WeakAxis } from '@shared/insight/explain';
import { hasCn0, skyTracksOf, skyViewAt, type SkyTrack } from '@shared/insight/skyView';
import { describeWhatIf, type WhatIf } from '@shared/insight/whatIf';
import { floorIndex } from '@shared/numbers';
import { seenSatellites } from '@shared/series/skyPlots';
import { toRadians } from '@shared/units';
import { RAMP_COLORS } from '@shared/view/colors';
import type { EpochProps } from '../state/replay';
import { useChoice } from '../state/view';
import { cssColor } from '../ui/palette';
import { CN0_FLOORS_DBHZ, cn0ColorOf, cn0Paths } from './cn0Tracks';
import { isLeap, SkyDial, skyPointAt, svgPoint } from './SkyDial';

const TRAIL_S = 3600;
const TRAIL_POINTS = 24;

interface SkyPlotProps extends EpochProps {
  whatIf: WhatIf;
  /** It is drawn as a line across the plot, unless it is null. */
  weakAxis: WeakAxis | null;
}

/**
 * Gives the SVG path of a satellite from one epoch towards another, for as long as it is over the
 * horizon.
 */
function trailOf({ azimuthRad, elevationRad }: SkyTrack, from: number, to: number): string {
  const steps: string[] = [];
  let previous = { x: Infinity, y: Infinity };
  for (let i = 0; i <= TRAIL_POINTS; i++) {
    const epoch = Math.round(from + ((to - from) * i) / TRAIL_POINTS);
    if (elevationRad[epoch] < 0) break;
    const point = skyPointAt(azimuthRad[epoch], elevationRad[epoch]);
    steps.push(`${isLeap(previous, point) ? 'M' : 'L'}${svgPoint(point)}`);
    previous = point;
  }
  return steps.join('');
}

/**
 * Shows the sky from the vehicle. Either each satellite has its own colour and a trail of an hour each
 * way, or the satellites and their tracks over the whole run are coloured by C/N₀.
 */
export function SkyPlot({ replay, epoch, whatIf, weakAxis }: SkyPlotProps): ReactElement {
  const { run } = replay;
  const { timeS } = run;
  const [coloring, setColoring] = useChoice('skyColoring');
  const isByCn0 = coloring === 'cn0' && hasCn0(run);
  const colors = useMemo(
    () => new Map(seenSatellites(run).map(({ id, color }) => [id, color])),
    [run],
  );
  const tracks = skyTracksOf(run);
  const excluded = replay.excludedAt(epoch);
  const [earlier, later] = [-TRAIL_S, TRAIL_S].map((offsetS) =>
    floorIndex(timeS, timeS[epoch] + offsetS),
  );
  // The current slot is not marked under a what-if, as the receiver's schedule would differ.
  const slot = describeWhatIf(run, whatIf) === '' ? replay.slotAt(epoch) : null;
  const weakEnd = weakAxis && skyPointAt(weakAxis.bearingRad, 0);

  const satellites = skyViewAt(run, epoch, toRadians(whatIf.maskDeg)).map((view) => {
    const { id, angles, cn0DbHz, status } = view;
    const track = tracks.find((each) => each.id === id);
    if (!angles || !track) return null;
    const { x, y } = skyPointAt(angles.azimuthRad, angles.elevationRad);
    const isUsed = status === 'in view' && !whatIf.switchedOff.includes(id);
    const color = isByCn0 ? cn0ColorOf(cn0DbHz) : (colors.get(id) ?? 'muted');
    return (
      <g
        key={id}
        className={isUsed ? 'satellite' : 'satellite unused'}
        style={{ color: cssColor(color) }}
      >
        {!isByCn0 && <path className="trail" d={trailOf(track, epoch, earlier)} />}
        {!isByCn0 && <path className="trail ahead" d={trailOf(track, epoch, later)} />}
        <circle cx={x} cy={y} r={4} />
        {slot?.satellite === id && <circle className="measured" cx={x} cy={y} r={7} />}
        {excluded.has(id) && (
          <path className="excluded" d={`M${x - 6},${y - 6}l12,12m0,-12l-12,12`} />
        )}
        <text x={x} y={y + 17}>
          {id}
        </text>
      </g>
    );
  });

  return (
    <figure className={isByCn0 ? 'sky-plot by-cn0' : 'sky-plot'}>
      <SkyDial maskDeg={whatIf.maskDeg}>
        {isByCn0 && <Cn0Tracks tracks={tracks} />}
        {weakEnd && (
          <line className="weak" x1={weakEnd.x} y1={weakEnd.y} x2={-weakEnd.x} y2={-weakEnd.y} />
        )}
        {satellites}
      </SkyDial>
      <figcaption>
        {hasCn0(run) && (
          <label title="Colour the satellites, and their tracks over the whole run, by C/N₀">
            <input
              type="checkbox"
              checked={isByCn0}
              onChange={() => setColoring(isByCn0 ? 'satellite' : 'cn0')}
            />
            By C/N₀
          </label>
        )}
        {isByCn0 && <Cn0Key />}
        <div className="sky-keys">
          {!isByCn0 && <span className="key-past">past hour</span>}
          {!isByCn0 && <span className="key-ahead">next hour</span>}
          <span className="key-mask">mask {whatIf.maskDeg}°</span>
          {weakEnd && <span className="key-weak">weak axis</span>}
        </div>
      </figcaption>
    </figure>
  );
}

/** These tracks do not depend on the playhead, so a seek does not work them out again. */
const Cn0Tracks = memo(function Cn0Tracks({ tracks }: { tracks: SkyTrack[] }): ReactElement[] {
  return [...cn0Paths(tracks)].map(([color, path]) => (
    <path
      key={color}
      className={color === 'muted' ? 'cn0-track untracked' : 'cn0-track'}
      style={{ stroke: cssColor(color) }}
      d={path}
    />
  ));
});

function Cn0Key(): ReactElement {
  const labels = [
    ...CN0_FLOORS_DBHZ.map((floorDbHz) => `≥ ${floorDbHz}`),
    `< ${CN0_FLOORS_DBHZ.at(-1)}`,
  ];
  return (
    <div className="cn0-key" role="group" aria-label="C/N₀ scale">
      dB-Hz
      {labels.map((label, step) => (
        <p key={label}>
          <i style={{ background: cssColor(RAMP_COLORS[step]) }} />
          {label}
        </p>
      ))}
    </div>
  );
}
