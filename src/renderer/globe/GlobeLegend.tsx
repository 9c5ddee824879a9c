import type { ReactElement } from 'react';
import { fixed, seconds } from '@shared/format';
import { seaLevelHeightM } from '@shared/geodesy/geoid';
import { inViewAt } from '@shared/insight/skyView';
import { describeWhatIf } from '@shared/insight/whatIf';
import { hasCovariance } from '@shared/run/solution';
import type { ShownSolution } from '@shared/view/shownSolution';
import { absenceAt, fixRowAt, referenceLabelOf } from '@shared/view/trajectoryView';
import { useGeoid } from '../state/useGeoid';
import { SolutionKeys } from '../ui/legend';
import type { Drawn } from './globe';
import { GLOBE_COLORS } from './globeColors';
import { hasEllipsoidAt } from './globeTracks';

const MAX_LISTED = 3;

export function GlobeLegend({ replay, whatIfRun, epoch, magnification }: Drawn): ReactElement {
  const geoid = useGeoid();
  const run = whatIfRun ?? replay.run;
  const { sky, timeS, path } = run;
  const inView = inViewAt(run, epoch).map(({ satellite }) => sky?.satellites[satellite].id);
  const slot = whatIfRun ? null : replay.slotAt(epoch);
  const referenceLabel = referenceLabelOf(replay.run);
  const hasEllipsoids = replay.solutions.some(({ solution }) => hasCovariance(solution));
  const describeLack = (shown: ShownSolution): string => {
    const row = fixRowAt(shown, epoch);
    if (row === undefined) return absenceAt(run, shown, epoch) ?? '';
    if (Number.isNaN(shown.solution.track.heightM[row])) return 'no height, so drawn at sea level';
    return hasEllipsoidAt(shown.solution, row) ? '' : 'no σ, so no ellipsoid';
  };
  return (
    <div
      className="globe-legend"
      role="group"
      aria-label="Globe legend"
      style={{ color: GLOBE_COLORS.inView }}
    >
      {whatIfRun && (
        <p>
          <b>What if: {describeWhatIf(replay.run, whatIfRun.whatIf)}</b>
        </p>
      )}
      {slot && (
        <p>
          <i style={{ background: GLOBE_COLORS.measured }} />
          Measuring {slot.satellite ?? 'the altimeter'} at {seconds(timeS[epoch])}
          {slot.isLost && ' (lost)'}
        </p>
      )}
      {sky ? (
        <p>
          <i style={{ background: GLOBE_COLORS.inView }} />
          In view: {inView.join(', ') || 'none'}
        </p>
      ) : (
        <p>This run has no sky, so no satellites are shown</p>
      )}
      {magnification !== null && (
        <>
          <p>{fixed(seaLevelHeightM(path.track, epoch, geoid), 0)} m above sea level</p>
          {hasEllipsoids && (
            <p>
              95 % ellipsoids{whatIfRun && ' of the run’s own sky'},{' '}
              {magnification > 1 ? `magnified ${magnification}×` : 'to scale'}
            </p>
          )}
          {referenceLabel && (
            <p>
              <i className="line" style={{ background: GLOBE_COLORS.vehicle }} />
              {referenceLabel}
            </p>
          )}
          <SolutionKeys
            solutions={replay.solutions}
            maxListed={MAX_LISTED}
            describe={describeLack}
          />
        </>
      )}
    </div>
  );
}
