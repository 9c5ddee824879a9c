import { Play } from 'lucide-react';
import type { ReactElement } from 'react';
import type { SolutionSpread } from '@shared/experiments/spread';
import type { StudyPhase, StudyResult } from '@shared/experiments/study';
import { compact } from '@shared/format';
import { phaseText } from '@shared/view/measureTable';
import type { StudyMeasureName } from '@shared/run/summary';
import { medianText, rangeText } from '../spreadText';
import { noteNumbers } from './noteNumbers';
import { Verdict } from './Verdict';

export interface StudyTableProps {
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
            // The button's click rises to the row, which so takes the keyboard too.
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
        {isReproduced === undefined ? <span /> : <Verdict isReproduced={isReproduced} />}{' '}
        <b>{medianText(phase, measure)}</b>{' '}
        <small>
          {rangeText(phase.measures[measure])}{' '}
          {phase.diverged > 0 && <span className="poor">✕ {phase.diverged}</span>}
        </small>
      </div>
    </td>
  );
}
