import { useMemo, type ReactElement } from 'react';
import { findIntervals } from '@shared/intervals';
import { nearestIndex } from '@shared/numbers';
import {
  departureAt,
  describeDeparture,
  describeNoFix,
  type RankedDeparture,
  type SkyPlan,
} from '@shared/sky/planning';
import { toRadians } from '@shared/units';
import { PlotFigure } from '../plots/PlotFigure';
import { SkyDial, skyPointAt } from '../sky/SkyDial';
import { clockAt, planPlots } from './planPlots';

interface PlanViewProps {
  plan: SkyPlan;
  /** The chosen row of the day's table. */
  row: number;
  onPick: (row: number) => void;
}

/** The row of the day's table at a departure. One that has no time gets the first row. */
export function rowOf({ day, time }: SkyPlan, departure: RankedDeparture): number {
  if (departure.time === null) return 0;
  return nearestIndex(day.timeS, (Date.parse(departure.time) - Date.parse(time)) / 1000);
}

export function PlanView({ plan, row, onPick }: PlanViewProps): ReactElement {
  const plots = useMemo(() => planPlots(plan), [plan]);
  const isRoute = plan.routeDurationS > 0;
  const departureButton = (word: string, departure: RankedDeparture): ReactElement => (
    <button
      type="button"
      className="departure-button"
      aria-pressed={row === rowOf(plan, departure)}
      onClick={() => onPick(rowOf(plan, departure))}
    >
      <span className="muted">
        {word} time{isRoute && ' to leave'}
      </span>
      <b>{clockAt(plan, rowOf(plan, departure))} UTC</b>
      <span>{describeDeparture(departure, isRoute)}</span>
    </button>
  );
  const satellites = plan.passes.map(({ id, azimuthDeg, elevationDeg }) => {
    if (elevationDeg[row] < 0) return null;
    const { x, y } = skyPointAt(toRadians(azimuthDeg[row]), toRadians(elevationDeg[row]));
    return (
      <g key={id} className={elevationDeg[row] >= plan.maskDeg ? 'satellite' : 'satellite unused'}>
        <circle cx={x} cy={y} r={3.5} />
        <text x={x} y={y + 14}>
          {id}
        </text>
      </g>
    );
  });

  return (
    <>
      <div className="plan-plots">
        {plots.map((plot) => (
          <PlotFigure key={plot.title} plot={plot} onPick={({ row }) => onPick(row)} />
        ))}
        <Passes plan={plan} row={row} />
      </div>
      <div className="plan-moment">
        {plan.best.time === null ? (
          <p>
            <b>No time{isRoute && ' to leave'} is best</b>: there is {describeNoFix(plan)}.
          </p>
        ) : (
          <>
            {departureButton('Best', plan.best)}
            {departureButton('Worst', plan.worst)}
          </>
        )}
        <figure className="sky-plot">
          <SkyDial maskDeg={plan.maskDeg}>{satellites}</SkyDial>
        </figure>
        <input
          type="range"
          aria-label="Time of day"
          aria-valuetext={clockAt(plan, row)}
          min={0}
          max={plan.day.timeS.length - 1}
          value={row}
          onChange={({ target }) => onPick(target.valueAsNumber)}
        />
        <p role="status">
          <b>
            {isRoute && 'Leaving at '}
            {clockAt(plan, row)} UTC
          </b>
          : {describeDeparture(departureAt(plan, row), isRoute)}
        </p>
      </div>
    </>
  );
}

/** Shows when each satellite is in view, on the time axis of the plots above. */
function Passes({ plan, row }: { plan: SkyPlan; row: number }): ReactElement {
  const { length } = plan.day.timeS;
  const percent = (rows: number): string => `${(100 * rows) / (length - 1)}%`;
  return (
    <figure className="plot-figure passes" aria-label="Passes">
      <figcaption className="plot-caption">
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
