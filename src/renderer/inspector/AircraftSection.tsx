import type { ReactElement } from 'react';
import { toDegrees } from '@shared/units';
import type { EpochProps } from '../state/replay';
import { fixed, latitude, longitude } from '@shared/format';

export function AircraftSection({ replay, epoch }: EpochProps): ReactElement {
  const { states } = replay.run.truth;
  const speedMps = Math.hypot(states.velocityNorthMps[epoch], states.velocityEastMps[epoch]);
  const headingDeg = Math.round(toDegrees(replay.headingRadAt(epoch)) + 360) % 360;
  const figures = {
    Height: `${fixed(states.heightM[epoch], 0)} m`,
    Speed: `${fixed(speedMps, 0)} m/s`,
    Climb: `${fixed(-states.velocityDownMps[epoch], 1)} m/s`,
    Track: `${headingDeg}°`,
  };
  return (
    <section>
      <h3>True aircraft</h3>
      <p>
        {latitude(states.latRad[epoch], 4)}, {longitude(states.lonRad[epoch], 4)}
      </p>
      <dl className="figures">
        {Object.entries(figures).map(([label, value]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
