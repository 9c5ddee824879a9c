import { useState, type ReactElement } from 'react';
import { counted, figures, seconds } from '@shared/format';
import { measureColumns, type MeasureColumn } from '@shared/run/measureTable';
import type { ShownSolution } from '@shared/run/shownSolution';
import type { Measures } from '@shared/run/summary';
import type { ReplayProps } from '../state/replay';
import { changeReplay } from '../state/workspace';
import { MeasureSelect } from '../ui/MeasureSelect';
import { Swatch } from '../ui/Swatch';
import { toggled } from '../ui/toggled';

/** The row of the least error, of those that did not diverge. A σ, or a ratio to it, is not better for being small. */
function bestRow(
  { measures }: MeasureColumn,
  name: keyof Measures,
  solutions: ShownSolution[],
): number {
  if (measures.length < 2 || name.includes('Sigma')) return -1;
  const values = measures.map(
    (each, row) => (solutions[row].solution.divergence ? null : each?.[name]) ?? Infinity,
  );
  return values.indexOf(Math.min(Number.MAX_VALUE, ...values));
}

export function MeasuresTable({ replay }: ReplayProps): ReactElement {
  const [name, setName] = useState<keyof Measures>('rssPositionErrorM');
  const { allSolutions, parts } = replay;
  const columns = measureColumns(allSolutions.map(({ summary }) => summary));

  return (
    <div className="measures">
      <table aria-label="Measures by phase">
        <thead>
          <tr>
            <td>
              <MeasureSelect value={name} onChoose={setName} />
            </td>
            {columns.map(({ heading }, index) => (
              <th key={index}>{heading.replace(' ', '\u00a0')}</th>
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
                    className={bestRow(column, name, allSolutions) === row ? 'best' : undefined}
                  >
                    {figures(column.measures[row]?.[name] ?? null)}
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
