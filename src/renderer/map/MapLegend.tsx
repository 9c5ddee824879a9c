import type { ReactElement } from 'react';
import { ellipseAt } from '@shared/run/solution';
import { usePlayhead } from '../playback/usePlayhead';
import type { Replay } from '../state/replay';
import { compassAxis, distance } from '../ui/format';
import { Swatch } from '../ui/Swatch';

interface MapLegendProps {
  replay: Replay;
  magnification: number;
}

export function MapLegend({ replay, magnification }: MapLegendProps): ReactElement {
  const epoch = usePlayhead(replay.playhead, 'shownEpoch');
  return (
    <div className="map-legend" role="group" aria-label="Map legend">
      <ul>
        <li>
          <span>
            <Swatch color="text" />
            True path
          </span>
        </li>
        {replay.solutions.map(({ solution, color }) => {
          const { semiMajorM, bearingRad } = ellipseAt(solution, epoch);
          return (
            <li key={solution.filter}>
              <span title={solution.filter}>
                <Swatch color={color} />
                {solution.filter}
              </span>
              <span className="muted">
                {Number.isNaN(semiMajorM)
                  ? 'diverged'
                  : `±${distance(semiMajorM)} ${compassAxis(bearingRad)}`}
              </span>
            </li>
          );
        })}
      </ul>
      <p className="muted">
        95 % ellipses, {magnification > 1 ? `magnified ${magnification}×` : 'to scale'}
      </p>
    </div>
  );
}
