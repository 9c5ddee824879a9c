import type { ReactElement } from 'react';
import { fixed } from '@shared/format';
import { inViewAt } from '@shared/insight/skyView';
import { describeWhatIf, type WhatIf } from '@shared/insight/whatIf';
import { toDegrees } from '@shared/units';
import type { EpochProps } from '../state/replay';
import type { ShutOut } from '../state/shutOut';
import { setView } from '../state/view';
import { toggled } from '../ui/toggled';
import { WhatIfActions } from './WhatIfActions';

const HIGHEST_SLIDER_MASK_DEG = 60;

/** The satellites over the horizon, each with a switch, and the mask: the levers of a what-if. */
export function SatelliteSection({
  replay,
  epoch,
  whatIf,
  shutOut,
}: EpochProps & { whatIf: WhatIf; shutOut: ShutOut }): ReactElement {
  const { run } = replay;
  const { switchedOff, maskDeg } = whatIf;
  const risen = inViewAt(run, epoch, { ...run.sky, maskRad: 0 });
  const change = (changes: Partial<WhatIf>): void => {
    const next = { ...whatIf, ...changes };
    setView({ whatIf: describeWhatIf(run, next) === '' ? null : next });
  };

  const rows = risen.map(({ satellite, azimuthRad, elevationRad }) => {
    const { id } = run.sky.satellites[satellite];
    const isOff = switchedOff.includes(id);
    const toggle = (): void => change({ switchedOff: toggled(switchedOff, id) });
    const state = toDegrees(elevationRad) < maskDeg ? 'masked' : 'in view';
    const isShutOut = shutOut.has(id) && !isOff && state === 'in view';
    return (
      <tr key={id} className={isOff || state === 'masked' ? 'muted' : undefined}>
        <th scope="row">
          <label>
            <input type="checkbox" checked={!isOff} onChange={toggle} />
            {id}
          </label>
        </th>
        <td>{fixed(toDegrees(azimuthRad), 1)}°</td>
        <td>{fixed(toDegrees(elevationRad), 1)}°</td>
        {isShutOut ? <td className="poor">shut out</td> : <td>{isOff ? 'off' : state}</td>}
      </tr>
    );
  });

  return (
    <>
      <label className="mask-slider">
        <b>What if</b> the mask is
        <input
          type="range"
          aria-label="Mask, in degrees"
          min={0}
          max={Math.max(HIGHEST_SLIDER_MASK_DEG, run.scenario.receiver.maskDeg)}
          value={maskDeg}
          onChange={(event) => change({ maskDeg: event.target.valueAsNumber })}
        />
        <span>{maskDeg}°</span>
      </label>
      <table className="satellites" aria-label="Satellites over the horizon">
        <thead>
          <tr>
            <th scope="row">Satellite on</th>
            <th>Azimuth</th>
            <th>Elevation</th>
            <td />
          </tr>
        </thead>
        <tbody>{rows}</tbody>
      </table>
      <WhatIfActions key={replay.id} replay={replay} whatIf={whatIf} />
    </>
  );
}
