import type { ReactElement } from 'react';
import { POOR_GDOP } from '@shared/run/summary';
import type { EpochProps } from '../state/replay';
import { figures } from '../ui/format';

const COMPONENTS = [
  ['North', 'northDop'],
  ['East', 'eastDop'],
  ['Down', 'downDop'],
  ['Clock', 'clockDop'],
] as const;

function verdictOn(gdop: number): string {
  if (Number.isNaN(gdop)) return 'undefined: no fix from this sky';
  return gdop > POOR_GDOP ? 'poor geometry' : 'good geometry';
}

export function GeometrySection({ replay, epoch }: EpochProps): ReactElement {
  const { geometry } = replay.run;
  const gdop = geometry.gdop[epoch];
  return (
    <section>
      <h3>Dilution of precision, with the altimeter</h3>
      <p className={gdop <= POOR_GDOP ? 'gdop' : 'gdop poor'}>
        <strong>GDOP {figures(gdop)}</strong> {verdictOn(gdop)}
      </p>
      <dl className="figures" aria-label="DOP by component">
        {COMPONENTS.map(([label, column]) => (
          <div key={column}>
            <dt>{label}</dt>
            <dd className={geometry[column][epoch] > POOR_GDOP ? 'poor' : undefined}>
              {figures(geometry[column][epoch])}
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
