import type { ReactElement } from 'react';
import { fixed } from '@shared/format';
import { IN_VIEW, listedAt } from '@shared/insight/satelliteList';
import { describeWhatIf, type WhatIf } from '@shared/insight/whatIf';
import { factsOf } from '@shared/run/run';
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
  const change = (changes: Partial<WhatIf>): void => {
    const next = { ...whatIf, ...changes };
    setView({ whatIf: describeWhatIf(run, next) === '' ? null : next });
  };

  const rows = listedAt(run, epoch, maskDeg).map(({ id, angles, state }) => {
    const isOff = switchedOff.includes(id);
    const toggle = (): void => change({ switchedOff: toggled(switchedOff, id) });
    const isShutOut = shutOut.has(id) && !isOff && state === IN_VIEW;
    const word = isOff ? 'off' : state;
    return (
      <tr key={id} className={isOff || state !== IN_VIEW ? 'muted' : undefined}>
        <th scope="row">
          <label>
            <input type="checkbox" checked={!isOff} disabled={!angles} onChange={toggle} />
            {id}
          </label>
        </th>
        {angles && <td>{fixed(toDegrees(angles.azimuthRad), 1)}°</td>}
        {angles && <td>{fixed(toDegrees(angles.elevationRad), 1)}°</td>}
        <td colSpan={angles ? 1 : 3} className={isShutOut ? 'poor' : undefined}>
          {isShutOut ? 'shut out' : word}
        </td>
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
          max={Math.max(HIGHEST_SLIDER_MASK_DEG, factsOf(run).maskDeg)}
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
