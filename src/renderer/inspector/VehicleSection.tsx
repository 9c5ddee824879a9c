import type { ReactElement } from 'react';
import { fixed, latitude, longitude } from '@shared/format';
import { seaLevelHeightM } from '@shared/geodesy/geoid';
import { followsTruth } from '@shared/run/run';
import { toDegrees } from '@shared/units';
import type { EpochProps } from '../state/replay';
import { useGeoid } from '../state/useGeoid';

/** Gives an angle from north, from 0° to 359°. */
function bearing(angleRad: number): string {
  return `${fixed(Math.round(toDegrees(angleRad) + 360) % 360, 0)}°`;
}

/**
 * Shows the run's path at one epoch. It is the truth in a simulation, and otherwise the best
 * estimate.
 */
export function VehicleSection({ replay: { run }, epoch }: EpochProps): ReactElement {
  const isSimulated = followsTruth(run);
  const geoid = useGeoid();
  const { track, attitude } = run.path;
  const [angleDecimals, decimals] = isSimulated ? [4, 0] : [7, 1];
  const [northMps, eastMps] = [track.velocityNorthMps[epoch], track.velocityEastMps[epoch]];
  const speedMps = Math.hypot(northMps, eastMps);
  const heights = {
    'Above sea level': `${fixed(seaLevelHeightM(track, epoch, geoid), decimals)} m`,
    'Above the ellipsoid': `${fixed(track.heightM[epoch], decimals)} m`,
  };
  const motion = {
    Speed: `${fixed(speedMps, decimals)} m/s`,
    Climb: `${fixed(-track.velocityDownMps[epoch], 1)} m/s`,
    Track: speedMps > 0 ? bearing(Math.atan2(eastMps, northMps)) : '–',
  };
  const angles = attitude && {
    Roll: `${fixed(toDegrees(attitude.rollRad[epoch]), 1)}°`,
    Pitch: `${fixed(toDegrees(attitude.pitchRad[epoch]), 1)}°`,
    Yaw: bearing(attitude.yawRad[epoch]),
  };
  return (
    <section>
      <h3>{isSimulated ? 'True aircraft' : 'Receiver, best estimate'}</h3>
      <p>
        {latitude(track.latRad[epoch], angleDecimals)},{' '}
        {longitude(track.lonRad[epoch], angleDecimals)}
      </p>
      <Figures figures={heights} />
      {!run.isStation && <Figures figures={motion} />}
      {angles && (
        <div role="group" aria-label="Attitude">
          <Figures figures={angles} />
          <p className="muted remark">The attitude is simulated, from coordinated turns.</p>
        </div>
      )}
    </section>
  );
}

function Figures({ figures }: { figures: Record<string, string> }): ReactElement {
  return (
    <dl className="figures">
      {Object.entries(figures).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
