import type { ReactElement } from 'react';
import type { SolutionSpread, SpanSpread } from '@shared/experiments/spread';
import { counted, listed, sourceName } from '@shared/format';
import type { StudyMeasureName } from '@shared/run/summary';
import { solutionColor } from '@shared/view/colors';
import { MEASURE_LABELS, phaseText } from '@shared/view/measureTable';
import { Swatch } from '../../ui/legend';
import { NoFixNote, medianText, rangeText, shareText } from '../spreadText';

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

interface ExclusionsProps {
  solutions: SolutionSpread[];
  trials: number;
}

/** Lists the sources that each filter's fault detection excluded, and in how many trials. */
export function Exclusions({ solutions, trials }: ExclusionsProps): ReactElement | null {
  const lines = solutions.flatMap(({ filter, suspects = [] }, index) => {
    if (suspects.length === 0) return [];
    const counts = suspects.map((each) => `${sourceName(each.source)} in ${each.trials}`);
    return (
      <li key={index}>
        <Swatch color={solutionColor(index)} />
        Of {counted(trials, 'trial')}, {filter} excluded {listed(counts, 'and')}.
      </li>
    );
  });
  if (lines.length === 0) return null;
  return (
    <ul className="trial-exclusions" aria-label="Sources excluded">
      {lines}
    </ul>
  );
}
