import type { ReactElement } from 'react';
import { NO_SATELLITE } from '@shared/run/recording';
import { toDegrees } from '@shared/units';
import type { EpochProps } from '../state/replay';
import { fixed } from '../ui/format';

export function SatelliteSection({ replay, epoch }: EpochProps): ReactElement {
  const { sky } = replay.run;
  const inView = replay.inViewAt(epoch);
  const slot = replay.slotAt(epoch);
  const slotCell = (satellite: number): ReactElement => (
    <td className={slot.isLost ? 'slot poor' : 'slot'}>
      {satellite === slot.satellite && (slot.isLost ? 'lost' : 'measured')}
    </td>
  );
  return (
    <section>
      <h3>
        {inView.length} of {sky.satellites.length} satellites above{' '}
        {fixed(toDegrees(sky.maskRad), 0)}°
      </h3>
      <table aria-label="Satellites in view">
        <thead>
          <tr>
            <td />
            <th>Azimuth</th>
            <th>Elevation</th>
            <th>Slot</th>
          </tr>
        </thead>
        <tbody>
          {inView.map(({ satellite, azimuthRad, elevationRad }) => (
            <tr key={satellite}>
              <th scope="row">{sky.satellites[satellite].id}</th>
              <td>{fixed(toDegrees(azimuthRad), 1)}°</td>
              <td>{fixed(toDegrees(elevationRad), 1)}°</td>
              {slotCell(satellite)}
            </tr>
          ))}
          <tr>
            <th scope="row" colSpan={3}>
              Altimeter
            </th>
            {slotCell(NO_SATELLITE)}
          </tr>
        </tbody>
      </table>
    </section>
  );
}
