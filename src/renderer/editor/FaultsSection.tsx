import type { ReactElement } from 'react';
import type { SatelliteSettings } from '@shared/scenario/sky';
import type { DraftProps } from './draft';
import { ListTable } from './ListTable';

const NEW_SPAN = { startS: 600, durationS: 60 };
const NEW_RAMP = { startS: 600, rateNsps: 3 };

export function FaultsSection(props: DraftProps): ReactElement {
  const id = props.draft.list<SatelliteSettings>('sky.satellites').at(0)?.id ?? '';
  const kinds = [
    {
      path: 'faults.clockRamps',
      itemName: 'clock ramp',
      title: 'Clock ramps',
      effect: 'One satellite’s clock runs away, and is set right when the ramp ends.',
      newItem: { id, ...NEW_RAMP },
    },
    {
      path: 'faults.outages',
      itemName: 'outage',
      title: 'Outages',
      effect: 'Every satellite’s signal is lost.',
      newItem: NEW_SPAN,
    },
    {
      path: 'faults.altimeterFailures',
      itemName: 'altimeter failure',
      title: 'Altimeter failures',
      effect: 'The altimeter sticks at its last reading.',
      newItem: NEW_SPAN,
    },
  ];
  return (
    <>
      <p className="muted">The receiver is not told of a fault.</p>
      {kinds.map(({ title, effect, ...table }) => (
        <section key={title} className="fault-kind">
          <h3>
            {title} <span className="muted">{effect}</span>
          </h3>
          <ListTable {...props} {...table} defaultTexts={{ durationS: 'to the end' }} />
        </section>
      ))}
    </>
  );
}
