import type { ReactElement } from 'react';
import { compassAxis, distance } from '@shared/format';
import type { Run } from '@shared/run/run';
import { ellipseAt } from '@shared/run/solution';
import { RAMP_COLORS } from '@shared/view/colors';
import type { ShownSolution } from '@shared/view/shownSolution';
import { absenceAt, fixRowAt, referenceLabelOf } from '@shared/view/trajectoryView';
import { usePlayhead } from '../state/playhead';
import { useView, type ShadingKind } from '../state/view';
import { SolutionKeys, Swatch } from '../ui/legend';
import { cssColor, withAlpha } from '../ui/palette';
import type { MapModel } from './mapModel';
import { SHADE_ALPHA } from './paintShading';
import { RAMPS, type Ramp } from './ramps';

interface MapLegendProps {
  model: MapModel;
  magnification: number;
  /** It is missing if the tracks have their solutions' colours. */
  trackRamp?: Ramp;
  shading: ShadingKind | 'none';
}

const MAX_LISTED = 6;

/** Gives the semi-major axis of a solution's ellipse and its direction, or says why there is none. */
function describeEllipse(run: Run, shown: ShownSolution, epoch: number): string {
  const row = fixRowAt(shown, epoch);
  if (row === undefined) return absenceAt(run, shown, epoch) ?? '';
  const { semiMajorM, bearingRad } = ellipseAt(shown.solution, row);
  if (Number.isNaN(semiMajorM)) return 'no σ, so no ellipse';
  return `±${distance(semiMajorM)} ${compassAxis(bearingRad)}`;
}

export function MapLegend({
  model,
  magnification,
  trackRamp,
  shading,
}: MapLegendProps): ReactElement {
  const { run, playhead, solutions } = model.replay;
  const epoch = usePlayhead(playhead, 'shownEpoch');
  const isWhatIf = useView((view) => view.whatIf !== null);
  const referenceLabel = referenceLabelOf(run);
  const others = run.isStation ? 'a dot for each epoch' : 'earlier ones faint';
  return (
    <div className="map-legend" role="group" aria-label="Map legend">
      <div className="map-keys">
        {referenceLabel ? (
          <p className="map-reference">
            <Swatch color="text" />
            {referenceLabel}
          </p>
        ) : (
          <p className="muted">No reference to measure errors from</p>
        )}
        <SolutionKeys
          solutions={solutions}
          maxListed={MAX_LISTED}
          describe={(shown) => describeEllipse(run, shown, epoch)}
        />
      </div>
      {trackRamp && (
        <RampKey
          subject={isWhatIf && trackRamp === RAMPS.gdop ? 'Track, what if' : 'Track'}
          ramp={trackRamp}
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
      {model.hasEllipses && (
        <p className="muted">
          95 % ellipses, {magnification > 1 ? `magnified ${magnification}×` : `to scale; ${others}`}
        </p>
      )}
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
