import { Play } from 'lucide-react';
import type { ReactElement } from 'react';
import { tally, type StudyRow } from '@shared/experiments/study';
import { compact, fixed } from '@shared/format';
import type { StudyMeasureName } from '@shared/run/summary';
import { medianText, rangeText } from '../spreadText';
import type { StudyTableProps } from './CaseTable';
import { noteNumbers } from './noteNumbers';
import { Verdict } from './Verdict';

export function SweepTables({
  study: { sweeps, notes },
  measure,
  onOpen,
}: StudyTableProps): ReactElement {
  const tables = Map.groupBy(sweeps, ({ table }) => table);
  return (
    <table className="figure-table study-table" aria-label="Sweeps">
      <thead>
        <tr>
          <th>Filter, over the first phase</th>
          <th>Printed</th>
          <td />
          <th>Our median</th>
          <th>p10–p90</th>
          <th>Ours − printed</th>
        </tr>
      </thead>
      {[...tables].map(([table, rows]) => {
        const { reproduced, printed } = tally(rows, measure);
        const itsNotes = noteNumbers(notes, (note) => note.tables.includes(table));
        return (
          <tbody key={table} aria-label={`Table ${table}`}>
            <tr className="table-title">
              <th colSpan={6} scope="rowgroup">
                <b>Table {table}</b>{' '}
                {printed > 0
                  ? `${reproduced} of ${printed} reproduced`
                  : 'does not have this measure'}
                {itsNotes && `; see ${itsNotes}`}
              </th>
            </tr>
            {rows.map((row, index) => (
              <Row key={index} row={row} measure={measure} onOpen={() => onOpen(row)} />
            ))}
          </tbody>
        );
      })}
    </table>
  );
}

function differenceText(ours: number | null, printed: number | undefined): string {
  if (ours === null || !printed) return '–';
  const percent = Math.round(100 * (ours / printed - 1));
  return `${percent > 0 ? '+' : ''}${fixed(percent, 0)} %`;
}

function Row({
  row,
  measure,
  onOpen,
}: {
  row: StudyRow;
  measure: StudyMeasureName;
  onOpen: () => void;
}): ReactElement {
  const printed = row.printed[measure];
  const spread = row.measures[measure];
  return (
    <tr className={printed?.isReproduced === false ? 'missed' : undefined} onClick={onOpen}>
      <th scope="row">
        <button aria-label={`Replay ${row.filter}`}>
          <Play size={11} aria-hidden />
          {row.filter}
        </button>
      </th>
      <td>{compact(printed?.value ?? NaN)}</td>
      <td>{printed && <Verdict isReproduced={printed.isReproduced} />}</td>
      <td>
        <b>{medianText(row, measure)}</b>
      </td>
      <td>
        {row.diverged > 0 && <span className="poor">✕ {row.diverged}</span>} {rangeText(spread)}
      </td>
      <td>{differenceText(spread.median, printed?.value)}</td>
    </tr>
  );
}
