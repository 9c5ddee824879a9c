import type { ReactElement } from 'react';
import { fixed, seconds } from '@shared/format';
import { seaLevelHeightM } from '@shared/geodesy/geoid';
import { inViewAt } from '@shared/insight/skyView';
import { describeWhatIf } from '@shared/insight/whatIf';
import { NO_SATELLITE } from '@shared/run/receiver';
import { pathOf } from '@shared/run/run';
import { useGeoid } from '../state/useGeoid';
import { SolutionKeys } from '../ui/SolutionKeys';
import type { Drawn } from './globe';
import { GLOBE_COLORS } from './globeColors';

const MAX_LISTED = 3;

export function GlobeLegend({ replay, whatIfRun, epoch, magnification }: Drawn): ReactElement {
  const geoid = useGeoid();
  const run = whatIfRun ?? replay.run;
  const { sky, recording } = run;
  const inView = inViewAt(run, epoch).map(({ satellite }) => sky.satellites[satellite].id);
  const slot = whatIfRun ? null : replay.slotAt(epoch);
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
          Measuring{' '}
          {slot.satellite === NO_SATELLITE
            ? 'the altimeter'
            : sky.satellites[slot.satellite].id} at {seconds(recording.timeS[epoch])}
          {slot.isLost && ' (lost)'}
        </p>
      )}
      <p>
        <i style={{ background: GLOBE_COLORS.inView }} />
        In view: {inView.join(', ') || 'none'}
      </p>
      {magnification !== null && (
        <>
          <p>{fixed(seaLevelHeightM(pathOf(run), epoch, geoid), 0)} m above sea level</p>
          <p>
            95 % ellipsoids{whatIfRun && ' of the run’s own sky'},{' '}
            {magnification > 1 ? `magnified ${magnification}×` : 'to scale'}
          </p>
          <SolutionKeys solutions={replay.solutions} mostListed={MAX_LISTED} />
        </>
      )}
    </div>
  );
}
