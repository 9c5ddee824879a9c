import type { ReactElement } from 'react';
import { findIntervals } from '@shared/intervals';
import type { SkyPlan } from '@shared/sky/planning';
import { clockAt } from './planGraphs';

/** When each satellite is in view, on the time axis of the graphs above. */
export function Passes({ plan, row }: { plan: SkyPlan; row: number }): ReactElement {
  const { length } = plan.day.timeS;
  const percent = (rows: number): string => `${(100 * rows) / (length - 1)}%`;
  return (
    <figure className="graph passes" aria-label="Passes">
      <figcaption>
        <b>In view{plan.routeDurationS > 0 && ' from the start of the route'}</b>
      </figcaption>
      <div className="pass-rows">
        {plan.passes.map(({ id, elevationDeg }) => (
          <div key={id}>
            <span>{id}</span>
            {findIntervals(length, (i) => elevationDeg[i] - plan.maskDeg).map(({ first, last }) => (
              <i
                key={first}
                title={`${id}: ${clockAt(plan, first)} to ${clockAt(plan, last)}`}
                style={{ left: percent(first), width: percent(last - first) }}
              />
            ))}
          </div>
        ))}
        <hr style={{ left: percent(row) }} />
      </div>
    </figure>
  );
}
