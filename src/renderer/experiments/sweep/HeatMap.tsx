import type { CSSProperties, ReactElement } from 'react';
import type { SweepPoint } from '@shared/experiments/experiment';
import { compact } from '@shared/format';
import { MEASURE_LABELS } from '@shared/view/measureTable';
import type { StudyMeasureName } from '@shared/run/summary';
import { extentOf } from '@shared/series/axes';
import type { Range } from '@shared/series/plot';
import { NoFixNote } from '../NoFixNote';
import { medianText, rangeText } from '../spreadText';
import { describePoint, type SweepGrid } from './sweepGrid';

interface HeatMapProps {
  grid: SweepGrid;
  measure: StudyMeasureName;
  trials: number;
  onOpen: (point: SweepPoint) => void;
}

/** The scale spans at least this ratio, so that trifling differences do not look large. */
const MIN_RATIO = 2;

/** From 0 to 1 on a logarithmic scale, so that one wild point leaves the others apart. */
function heatOf(value: number | null, [min, max]: Range): number {
  return value ? Math.log(value / min) / Math.log(max / min) : 0;
}

export function HeatMap({
  grid: { rows, columns, points },
  measure,
  trials,
  onOpen,
}: HeatMapProps): ReactElement {
  const medians = points.flat().map(({ measures }) => measures[measure].median);
  const [least, most] = extentOf([medians], 0);
  const range: Range = [least, Math.max(most, MIN_RATIO * least)];

  const cell = (point: SweepPoint, column: number): ReactElement => {
    const spread = point.measures[measure];
    const marks = [spread.median === least && 'least', point.diverged > 0 && 'diverged'];
    return (
      <td key={column} style={{ '--heat': heatOf(spread.median, range) } as CSSProperties}>
        <button
          className={marks.filter(Boolean).join(' ')}
          title={`Replay ${describePoint(point)}`}
          onClick={() => onOpen(point)}
        >
          {medianText(point, measure)} <small>{rangeText(spread)}</small>{' '}
          {point.diverged > 0 && (
            <small>
              ✕ {point.diverged} of {trials}
            </small>
          )}
          <NoFixNote solution={point} />
        </button>
      </td>
    );
  };
  return (
    <div className="heat-map">
      <p className="heat-legend">
        <b>{MEASURE_LABELS[measure]}</b>
        {trials > 1 && <span>median, p10–p90</span>}
        {most > least && (
          <span>
            {compact(least)} <i /> {compact(range[1])}, logarithmic; the least is framed
          </span>
        )}
        {points.flat().some(({ diverged }) => diverged > 0) && <span>✕ trials diverged</span>}
      </p>
      <div>
        <table aria-label="Heat map">
          <thead>
            <tr>
              <td />
              <th colSpan={columns.values.length} className="axis-name">
                {columns.label}
              </th>
            </tr>
            <tr>
              <th className="axis-name">{rows.label}</th>
              {columns.values.map((value) => (
                <th key={value}>{value}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {points.map((row, index) => (
              <tr key={index}>
                <th scope="row">{rows.values[index]}</th>
                {row.map(cell)}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
