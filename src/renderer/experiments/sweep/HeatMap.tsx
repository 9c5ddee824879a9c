import type { CSSProperties, ReactElement } from 'react';
import type { SweepPoint } from '@shared/experiments/experiment';
import { compact } from '@shared/format';
import type { StudyMeasureName } from '@shared/run/summary';
import { extentOf } from '@shared/series/axes';
import type { Range } from '@shared/series/plot';
import { MEASURE_LABELS } from '@shared/view/measureTable';
import { NoFixNote, medianText, rangeText } from '../spreadText';
import { describePoint, type SweepGrid } from './sweepPlot';

interface HeatMapProps {
  grid: SweepGrid;
  measure: StudyMeasureName;
  trials: number;
  onOpen: (point: SweepPoint) => void;
}

/** The scale spans at least this ratio, so that trifling differences do not look large. */
const MIN_RATIO = 2;

/**
 * Maps a value to 0 to 1 logarithmically, so that one outlier does not give all the others one
 * colour.
 */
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
  const [min, max] = extentOf([medians], 0);
  const range: Range = [min, Math.max(max, MIN_RATIO * min)];

  const cell = (point: SweepPoint, column: number): ReactElement => {
    const spread = point.measures[measure];
    const marks = [spread.median === min && 'smallest', point.diverged > 0 && 'diverged'];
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
        {max > min && (
          <span>
            {compact(min)} <i /> {compact(range[1])}, logarithmic; the smallest is framed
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
