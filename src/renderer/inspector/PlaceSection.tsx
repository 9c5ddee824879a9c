import type { ReactElement } from 'react';
import { fixed, latitude, longitude } from '@shared/format';
import { seaLevelHeightM } from '@shared/geodesy/geoid';
import { pathOf } from '@shared/run/run';
import { toDegrees } from '@shared/units';
import type { EpochProps } from '../state/replay';
import { useGeoid } from '../state/useGeoid';

/** Where the receiver is: truly in a simulation, and else by the best of the solutions. */
export function PlaceSection({ replay, epoch }: EpochProps): ReactElement {
  const isReal = replay.run.observation !== undefined;
  const geoid = useGeoid();
  const path = pathOf(replay.run);
  const [placeDecimals, decimals] = isReal ? [7, 1] : [4, 0];
  const speedMps = Math.hypot(path.velocityNorthMps[epoch], path.velocityEastMps[epoch]);
  const headingDeg = Math.round(toDegrees(replay.headingRadAt(epoch)) + 360) % 360;
  const motion = {
    Speed: `${fixed(speedMps, decimals)} m/s`,
    Climb: `${fixed(-path.velocityDownMps[epoch], 1)} m/s`,
    Track: `${headingDeg}°`,
  };
  const heights = {
    'Above sea level': `${fixed(seaLevelHeightM(path, epoch, geoid), decimals)} m`,
    'Above the ellipsoid': `${fixed(path.heightM[epoch], decimals)} m`,
  };
  return (
    <section>
      <h3>{isReal ? 'Receiver, best estimate' : 'True aircraft'}</h3>
      <p>
        {latitude(path.latRad[epoch], placeDecimals)},{' '}
        {longitude(path.lonRad[epoch], placeDecimals)}
      </p>
      <Figures figures={heights} />
      {!replay.isStation && <Figures figures={motion} />}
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
