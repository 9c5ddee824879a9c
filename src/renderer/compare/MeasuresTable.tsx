import type { ReactElement } from 'react';
import { counted, distinctFigures, seconds } from '@shared/format';
import {
  bestRows,
  figureColumns,
  hasPhases,
  MEASURE_NAMES,
  phaseColumns,
} from '@shared/view/measureTable';
import type { Run } from '@shared/run/run';
import type { ReplayProps } from '../state/replay';
import { useChoice } from '../state/view';
import { changeReplay } from '../state/workspace';
import { MeasureSelect } from '../ui/MeasureSelect';
import { Swatch } from '../ui/Swatch';
import { toggled } from '../ui/toggled';

function endOf({ timeS }: Run): number {
  return timeS[timeS.length - 1];
}

export function MeasuresTable({ replay }: ReplayProps): ReactElement {
  const [name, setName] = useChoice('comparedMeasure');
  const { allSolutions, parts } = replay;
  const summaries = allSolutions.map(({ summary }) => summary);
  const isReal = !hasPhases(summaries);
  const columns = isReal ? figureColumns(summaries) : phaseColumns(summaries, name);
  const hasOtherSpan = (row: number): boolean =>
    endOf(allSolutions[row].source) !== endOf(replay.run);
  const cells = columns.map((column, index) => {
    // A phase is one span for all that have it. A measure of a whole run is not.
    const isOfWholeRun = isReal || index === 0;
    const competes = (row: number): boolean =>
      summaries[row].divergedAtS === null && !(isOfWholeRun && hasOtherSpan(row));
    return { texts: distinctFigures(column.values), best: bestRows(column, competes) };
  });

  return (
    <div className="measures">
      <table aria-label={isReal ? 'Measures' : 'Measures by phase'}>
        <thead>
          <tr>
            <td>
              {!isReal && <MeasureSelect names={MEASURE_NAMES} value={name} onChoose={setName} />}
            </td>
            {columns.map(({ heading }, index) => (
              <th key={index}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {allSolutions.map(
            (
              { key, label, color, source, summary: { divergedAtS, epochsWithoutFix = 0 } },
              row,
            ) => (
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
                  {hasOtherSpan(row) && (
                    <span className="muted">over its own {seconds(endOf(source))}</span>
                  )}
                  {divergedAtS !== null && (
                    <span className="poor">until it diverged at {seconds(divergedAtS)}</span>
                  )}
                  {epochsWithoutFix > 0 && (
                    <span className="poor">{counted(epochsWithoutFix, 'epoch')} with no fix</span>
                  )}
                </th>
                {cells.map(({ texts, best }, index) => (
                  <td key={index} className={best.includes(row) ? 'best' : undefined}>
                    {texts[row]}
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
