import type { ReactElement } from 'react';
import type { SolutionSpread, SpanSpread } from '@shared/experiments/spread';
import { MEASURE_LABELS, phaseText } from '@shared/view/measureTable';
import type { StudyMeasureName } from '@shared/run/summary';
import { solutionColor } from '@shared/view/colors';
import { Swatch } from '../../ui/Swatch';
import { NoFixNote } from '../NoFixNote';
import { medianText, rangeText, shareText } from '../spreadText';

interface SpreadTableProps {
  solutions: SolutionSpread[];
  trials: number;
  measure: StudyMeasureName;
}

export function SpreadTable({ solutions, trials, measure }: SpreadTableProps): ReactElement {
  // A single phase is the whole flight.
  const phasesOf = ({ phases }: SolutionSpread): SolutionSpread['phases'] =>
    phases.length > 1 ? phases : [];
  const cell = (span: SpanSpread, index: number): ReactElement => (
    <td key={index}>
      {medianText(span, measure)} <small>{rangeText(span.measures[measure])}</small>
    </td>
  );
  return (
    <div className="spread-table" tabIndex={0} role="group" aria-label="Spread">
      <table className="figure-table" aria-label="Spread by phase">
        <thead>
          <tr>
            <th>
              <b>{MEASURE_LABELS[measure]}</b>: median, p10–p90
            </th>
            <th>Diverged</th>
            <th>Whole</th>
            {phasesOf(solutions[0]).map((_, index, phases) => (
              <th key={index}>{phaseText(phases, index)}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {solutions.map((solution, row) => (
            <tr key={row}>
              <th scope="row">
                <Swatch color={solutionColor(row)} />
                {solution.filter}
                <NoFixNote solution={solution} />
              </th>
              <td className={solution.diverged > 0 ? 'poor' : undefined}>
                {shareText(solution.diverged, trials)}{' '}
                <small>
                  {solution.diverged} of {trials}
                </small>
              </td>
              {[solution, ...phasesOf(solution)].map(cell)}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
