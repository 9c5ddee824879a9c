import { useState, type ReactElement } from 'react';
import { counted, figures, seconds } from '@shared/format';
import {
  figureColumns,
  isBestLeast,
  measureColumns,
  type FigureColumn,
} from '@shared/run/measureTable';
import type { ShownSolution } from '@shared/run/shownSolution';
import type { Measures, SolutionSummary } from '@shared/run/summary';
import type { ReplayProps } from '../state/replay';
import { changeReplay } from '../state/workspace';
import { MeasureSelect } from '../ui/MeasureSelect';
import { Swatch } from '../ui/Swatch';
import { toggled } from '../ui/toggled';

/** The row of the least value, of those that did not diverge. */
function bestRow({ values, isBestLeast }: FigureColumn, solutions: ShownSolution[]): number {
  if (values.length < 2 || !isBestLeast) return -1;
  const eligible = values.map(
    (value, row) => (solutions[row].solution.divergence ? null : value) ?? Infinity,
  );
  return eligible.indexOf(Math.min(Number.MAX_VALUE, ...eligible));
}

function phaseColumns(summaries: SolutionSummary[], name: keyof Measures): FigureColumn[] {
  return measureColumns(summaries).map(({ heading, measures }) => ({
    heading: heading.replace(' ', '\u00a0'),
    values: measures.map((each) => each?.[name] ?? null),
    isBestLeast: isBestLeast(name),
  }));
}

export function MeasuresTable({ replay }: ReplayProps): ReactElement {
  const [name, setName] = useState<keyof Measures>('rssPositionErrorM');
  const { allSolutions, parts } = replay;
  const summaries = allSolutions.map(({ summary }) => summary);
  const isReal = replay.run.observation !== undefined;
  const columns = isReal ? figureColumns(summaries) : phaseColumns(summaries, name);

  return (
    <div className="measures">
      <table aria-label={isReal ? 'Measures' : 'Measures by phase'}>
        <thead>
          <tr>
            <td>{!isReal && <MeasureSelect value={name} onChoose={setName} />}</td>
            {columns.map(({ heading }, index) => (
              <th key={index}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {allSolutions.map(
            ({ key, label, color, summary: { divergedAtS, epochsWithoutFix = 0 } }, row) => (
              <tr key={key}>
                <th scope="row">
                  <label>
                    <input
                      type="checkbox"
                      checked={!parts.hidden.includes(key)}
                      onChange={() => changeReplay({ hidden: toggled(parts.hidden, key) })}
                    />
                    <Swatch color={color} />
                    {label}
                  </label>
                  {divergedAtS !== null && (
                    <span className="poor">until it diverged at {seconds(divergedAtS)}</span>
                  )}
                  {epochsWithoutFix > 0 && (
                    <span className="poor">{counted(epochsWithoutFix, 'epoch')} with no fix</span>
                  )}
                </th>
                {columns.map((column, index) => (
                  <td
                    key={index}
                    className={bestRow(column, allSolutions) === row ? 'best' : undefined}
                  >
                    {figures(column.values[row])}
                  </td>
                ))}
              </tr>
            ),
          )}
        </tbody>
      </table>
    </div>
  );
}
