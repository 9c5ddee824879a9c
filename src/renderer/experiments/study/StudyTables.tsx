import { Play } from 'lucide-react';
import type { ReactElement } from 'react';
import type { SolutionSpread } from '@shared/experiments/spread';
import {
  tally,
  type StudyPhase,
  type StudyResult,
  type StudyRow,
  type StudyNote,
} from '@shared/experiments/study';
import { compact, fixed } from '@shared/format';
import type { StudyMeasureName } from '@shared/run/summary';
import { phaseText } from '@shared/view/measureTable';
import { medianText, rangeText } from '../spreadText';

interface StudyTableProps {
  study: StudyResult;
  measure: StudyMeasureName;
  onOpen: (solution: SolutionSpread) => void;
}

export function CaseTable({
  study: { cases, notes },
  measure,
  onOpen,
}: StudyTableProps): ReactElement {
  return (
    <table className="figure-table study-table" aria-label="Cases">
      <thead>
        <tr>
          <th>Case</th>
          {cases[0].phases.map((_, index, phases) => (
            <th key={index} className="pair">
              Phase {index + 1} <small>{phaseText(phases, index)}</small>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {cases.map((each) => {
          const itsNotes = noteNumbers(notes, (note) => note.cases.includes(each.filter));
          return (
            // The button's click bubbles up to the row, so the keyboard works as well as the pointer.
            <tr key={each.filter} onClick={() => onOpen(each)}>
              <th scope="row">
                <button aria-label={`Replay ${each.filter}`}>
                  <Play size={11} aria-hidden />
                  {each.filter}
                </button>
                <small>
                  Table {each.table}
                  {itsNotes && `, ${itsNotes}`}
                </small>
              </th>
              {each.phases.map((phase, index) => (
                <PhaseCell key={index} phase={phase} measure={measure} />
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

function PhaseCell({
  phase,
  measure,
}: {
  phase: StudyPhase;
  measure: StudyMeasureName;
}): ReactElement {
  const printed = phase.printed[measure];
  const unprinted = phase.divergedInPrint ? 'diverged' : '–';
  // A divergence in print is reproduced if any of our trials had one.
  const isReproduced = phase.divergedInPrint ? phase.diverged > 0 : printed?.isReproduced;
  return (
    <td className={isReproduced === false ? 'missed' : undefined}>
      <div className="figure-pair">
        <span>{printed ? compact(printed.value) : unprinted}</span>{' '}
        {isReproduced === undefined ? <span /> : <AgreementSign isReproduced={isReproduced} />}{' '}
        <b>{medianText(phase, measure)}</b>{' '}
        <small>
          {rangeText(phase.measures[measure])}{' '}
          {phase.diverged > 0 && <span className="poor">✕ {phase.diverged}</span>}
        </small>
      </div>
    </td>
  );
}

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
      <td>{printed && <AgreementSign isReproduced={printed.isReproduced} />}</td>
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

/** The sign between a printed figure and ours says whether the printed one is reproduced. */
function AgreementSign({ isReproduced }: { isReproduced: boolean }): ReactElement {
  return (
    <span
      className="agreement"
      role="img"
      aria-label={isReproduced ? 'reproduced by' : 'not reproduced by'}
    >
      {isReproduced ? '≈' : '≠'}
    </span>
  );
}

/** Refers to the notes that concern something by their numbers. The text is empty if none does. */
function noteNumbers(notes: StudyNote[], concerns: (note: StudyNote) => boolean): string {
  const numbers = notes.flatMap((note, index) => (concerns(note) ? index + 1 : []));
  if (numbers.length === 0) return '';
  return `${numbers.length === 1 ? 'note' : 'notes'} ${numbers.join(', ')}`;
}
