import type { ReactElement } from 'react';
import { seconds } from '@shared/format';
import { inViewAt } from '@shared/insight/skyView';
import { NO_SATELLITE } from '@shared/run/recording';
import type { Drawn } from './globe';
import { GLOBE_COLORS } from './globeColors';

export function GlobeLegend({ replay, epoch, magnification }: Drawn): ReactElement {
  const { sky, recording } = replay.run;
  const inView = inViewAt(replay.run, epoch).map(({ satellite }) => sky.satellites[satellite].id);
  const slot = replay.slotAt(epoch);
  return (
    <ul className="globe-legend" aria-label="Globe legend" style={{ color: GLOBE_COLORS.inView }}>
      {slot && (
        <li>
          <i style={{ background: GLOBE_COLORS.measured }} />
          Measuring{' '}
          {slot.satellite === NO_SATELLITE
            ? 'the altimeter'
            : sky.satellites[slot.satellite].id} at {seconds(recording.timeS[epoch])}
          {slot.isLost && ' (lost)'}
        </li>
      )}
      <li>
        <i style={{ background: GLOBE_COLORS.inView }} />
        In view: {inView.join(', ') || 'none'}
      </li>
      {magnification !== null && (
        <li>95 % ellipsoids, {magnification > 1 ? `magnified ${magnification}×` : 'to scale'}</li>
      )}
    </ul>
  );
}
