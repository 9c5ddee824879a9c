import type { ReactElement } from 'react';
import { compassAxis, distance } from '@shared/format';
import type { ShownSolution } from '@shared/view/shownSolution';
import { ellipseAt, noFixReasonAt } from '@shared/run/solution';
import { RAMP_COLORS } from '@shared/view/colors';
import { usePlayhead } from '../state/playhead';
import type { ReplayProps } from '../state/replay';
import { useView } from '../state/view';
import { cssColor, withAlpha } from '../ui/palette';
import { SolutionKeys } from '../ui/SolutionKeys';
import { Swatch } from '../ui/Swatch';
import { SHADE_ALPHA } from './paintShading';
import { RAMPS, type Ramp, type ShadingKind, type TrackColoring } from './ramps';

interface MapLegendProps extends ReplayProps {
  magnification: number;
  coloring: TrackColoring;
  shading: ShadingKind | 'none';
}

const MAX_LISTED = 6;

function describeEllipse({ solution }: ShownSolution, epoch: number): string {
  if (noFixReasonAt(solution, epoch)) return 'no fix';
  const { semiMajorM, bearingRad } = ellipseAt(solution, epoch);
  if (Number.isNaN(semiMajorM)) return solution.divergence ? 'diverged' : 'ended';
  return `±${distance(semiMajorM)} ${compassAxis(bearingRad)}`;
}

export function MapLegend({
  replay,
  magnification,
  coloring,
  shading,
}: MapLegendProps): ReactElement {
  const epoch = usePlayhead(replay.playhead, 'shownEpoch');
  const isWhatIf = useView((view) => view.whatIf !== null);
  const others = replay.isStation ? 'a dot for each epoch' : 'earlier ones faint';
  return (
    <div className="map-legend" role="group" aria-label="Map legend">
      <div className="map-keys">
        {replay.run.truth && (
          <p>
            <Swatch color="text" />
            {replay.isStation ? 'True place' : 'True path'}
          </p>
        )}
        <SolutionKeys
          solutions={replay.solutions}
          mostListed={MAX_LISTED}
          describe={(shown) => describeEllipse(shown, epoch)}
        />
      </div>
      {coloring !== 'solution' && (
        <RampKey
          subject={isWhatIf && coloring === 'gdop' ? 'Track, what if' : 'Track'}
          ramp={RAMPS[coloring]}
          alpha={1}
        />
      )}
      {shading !== 'none' && (
        <RampKey
          subject={isWhatIf ? 'Ground, what if' : 'Ground'}
          ramp={RAMPS[shading]}
          alpha={SHADE_ALPHA}
        />
      )}
      <p className="muted">
        95 % ellipses, {magnification > 1 ? `magnified ${magnification}×` : `to scale; ${others}`}
      </p>
      {isWhatIf && <p className="muted">Solutions are of the run’s own sky</p>}
    </div>
  );
}

function RampKey({
  subject,
  ramp,
  alpha,
}: {
  subject: string;
  ramp: Ramp;
  alpha: number;
}): ReactElement {
  return (
    <div className="ramp">
      {subject}: {ramp.title}
      <div>
        {ramp.labels.map((label, step) => (
          <span key={label}>
            <i style={{ background: withAlpha(cssColor(RAMP_COLORS[step]), alpha) }} />
            {label}
          </span>
        ))}
      </div>
    </div>
  );
}
