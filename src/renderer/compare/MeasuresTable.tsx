import { Info, Pencil } from 'lucide-react';
import type { ReactElement } from 'react';
import { counted, distinctFigures, seconds } from '@shared/format';
import type { SolutionSummary } from '@shared/run/summary';
import { longestStepS } from '@shared/run/trajectory';
import {
  bestRows,
  MEASURE_LABELS,
  MEASURE_MEANINGS,
  MEASURE_NAMES,
  SCATTER_LABEL,
  type FigureColumn,
} from '@shared/view/measureTable';
import { hasReference, overlayShiftS, type ShownSolution } from '@shared/view/shownSolution';
import { rowsAfterGaps } from '@shared/view/trajectoryView';
import { openDialog } from '../state/dialogs';
import type { Replay, ReplayProps } from '../state/replay';
import { changeReplay, summaryOf } from '../state/workspace';
import { withoutFlags } from '../ui/flags';
import { IconButton, RemoveButton, Popover } from '../ui/buttons';
import { toggled } from '../ui/choices';
import { Swatch } from '../ui/legend';
import { setOverlay } from './OverlayDialog';

/** With these headings of two lines, the table fits a window that is 1280 px wide. */
const SHORT_HEADINGS = new Map([
  [MEASURE_LABELS.rssPositionErrorM, '3-D\nRMS, m'],
  [MEASURE_LABELS.horizontalRmsM, 'Horiz.\nRMS, m'],
  [MEASURE_LABELS.verticalRmsM, 'Vertical\nRMS, m'],
  [MEASURE_LABELS.cep50M, 'CEP50,\nm'],
  [MEASURE_LABELS.cep95M, 'CEP95,\nm'],
  [MEASURE_LABELS.maxPositionErrorM, 'Axis\nmax, m'],
  [MEASURE_LABELS.rssVelocityErrorMps, 'Velocity\nRMS, m/s'],
  [MEASURE_LABELS.positionErrorOverSigma, 'Error\n/ σ'],
  [MEASURE_LABELS.insideEllipse, 'In 95 %\nellipse, %'],
  [SCATTER_LABEL, 'Scatter,\nm'],
  [MEASURE_LABELS.rssPositionSigmaM, '3-D\nσ, m'],
  [MEASURE_LABELS.rssVelocitySigmaMps, 'Velocity\nσ, m/s'],
]);

function tooltipOf(heading: string): string {
  const name = MEASURE_NAMES.find((each) => MEASURE_LABELS[each] === heading);
  const meaning = name && MEASURE_MEANINGS[name];
  return meaning ? `${heading}\n${meaning}` : heading;
}

interface MeasuresTableProps extends ReplayProps {
  label: string;
  columns: FigureColumn[];
  /**
   * If it is set, only the first column is of the whole run, and each of the others is of one
   * phase.
   */
  hasPhaseColumns?: boolean;
}

/**
 * Gives each solution a row, with its measures, the number of epochs behind them, and its buttons.
 */
export function MeasuresTable(props: MeasuresTableProps): ReactElement {
  const { replay, label, columns, hasPhaseColumns = false } = props;
  const { run, allSolutions, parts } = replay;
  const coversRun = allSolutions.map((shown) => hasSpanOfRun(shown, replay));
  const cells = columns.map((column, index) => {
    const isOfWholeRun = !hasPhaseColumns || index === 0;
    // Figures are ranked only if they are of the same span of time and the same kind of reference.
    // An overlay's phases are those of its own run, and an import may cover only a part of a phase.
    const competes = (row: number): boolean => {
      const { source, summary, shiftS } = allSolutions[row];
      const areBothFromTruth = (source.referenceSolution ?? run.referenceSolution) === undefined;
      if (summary.divergedAtS !== null || (source !== run && !areBothFromTruth)) return false;
      return coversRun[row] || (!isOfWholeRun && shiftS === 0 && !summary.imported);
    };
    return { texts: distinctFigures(column.values), best: bestRows(column, competes) };
  });

  return (
    <div className="measures">
      <table aria-label={label}>
        <thead>
          <tr>
            <th>Solution</th>
            {columns.map(({ heading }, index) => (
              <th key={index} title={tooltipOf(heading)}>
                {SHORT_HEADINGS.get(heading) ?? heading}
              </th>
            ))}
            <th title="The epochs at which it has both a position and a reference">
              {'Epochs\ncompared'}
            </th>
            <td className="solution-actions" />
          </tr>
        </thead>
        <tbody>
          {allSolutions.map((shown, row) => (
            <tr key={shown.key}>
              <th scope="row">
                <label>
                  <input
                    type="checkbox"
                    checked={!parts.hidden.includes(shown.key)}
                    onChange={() => changeReplay({ hidden: toggled(parts.hidden, shown.key) })}
                  />
                  <Swatch color={shown.color} />
                  {shown.label}
                </label>
                <Remarks replay={replay} shown={shown} />
              </th>
              {cells.map(({ texts, best }, index) => (
                <td key={index} className={best.includes(row) ? 'best' : undefined}>
                  {texts[row]}
                </td>
              ))}
              <td className="muted">{hasReference(shown) ? comparedEpochsOf(shown) : '–'}</td>
              <td className="solution-actions" data-screen-only>
                <Actions replay={replay} shown={shown} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** A summary that release 1.0.0 stored has no such count. */
function comparedEpochsOf({ summary, errors }: ShownSolution): number {
  return summary.comparedEpochs ?? errors.positionM.north.filter(Number.isFinite).length;
}

/** Its ends may differ from the run's by a step or two, as the two may have different rates. */
function hasSpanOfRun({ timeS }: ShownSolution, { run }: Replay): boolean {
  if (timeS === run.timeS) return true;
  const toleranceS = Math.max(longestStepS(timeS) || 0, longestStepS(run.timeS) || 0);
  const startGapS = Math.abs(timeS[0] - run.timeS[0]);
  const endGapS = Math.abs(timeS[timeS.length - 1] - run.timeS[run.timeS.length - 1]);
  return Math.max(startGapS, endGapS) <= toleranceS;
}

interface RowProps extends ReplayProps {
  shown: ShownSolution;
}

/** Says what sets this solution's figures apart from those of the others. */
function Remarks({ replay, shown }: RowProps): ReactElement {
  const { source, solution, timeS, summary } = shown;
  const { divergedAtS, epochsWithoutFix = 0 } = summary;
  const remarks: string[] = [];
  if (source !== replay.run) {
    const isByUtc = overlayShiftS(replay.run, source) !== undefined;
    remarks.push(isByUtc ? 'lined up by UTC' : 'lined up by its start');
    const { referenceSolution } = source;
    const reference = referenceSolution === undefined ? 'truth' : `“${referenceSolution}”`;
    if (hasReference(shown)) remarks.push(`errors from its ${reference}`);
  }
  if (solution.name === source.referenceSolution) {
    remarks.push(source === replay.run ? 'the reference' : 'its run’s reference');
  }
  if (!hasSpanOfRun(shown, replay)) {
    remarks.push(`over its own ${seconds(timeS[timeS.length - 1] - timeS[0])}`);
  }
  if (summary.imported) {
    // A program that leaves out its worst epochs gets better measures by that.
    const gaps = rowsAfterGaps(timeS).reduce((sum, isAfterGap) => sum + isAfterGap, 0);
    if (gaps > 0) remarks.push(counted(gaps, 'gap'));
    if (!solution.track.heightM.some(Number.isFinite)) remarks.push('no heights');
  }
  return (
    <>
      {remarks.length > 0 && <span className="muted">{remarks.join(' · ')}</span>}
      {divergedAtS !== null && (
        <span className="poor">until it diverged at {seconds(divergedAtS)}</span>
      )}
      {epochsWithoutFix > 0 && (
        <span className="poor">{counted(epochsWithoutFix, 'epoch')} with no fix</span>
      )}
    </>
  );
}

function Actions({ replay, shown }: RowProps): ReactElement {
  const { key, label, source, summary } = shown;
  const isOwn = source === replay.run;
  const open = (kind: 'rename-solution' | 'remove-solution'): void =>
    openDialog({ kind, run: summaryOf(replay), name: summary.filter });
  return (
    <>
      {summary.imported && <ImportDetails label={label} {...summary.imported} />}
      {summary.imported && isOwn && (
        <IconButton
          icon={Pencil}
          label={`Rename ${label}`}
          onClick={() => open('rename-solution')}
        />
      )}
      {isOwn && source.solutions.length > 1 && (
        <RemoveButton subject={label} onRemove={() => open('remove-solution')} />
      )}
      {!isOwn && (
        <RemoveButton
          subject={`the overlay ${label}`}
          onRemove={() => setOverlay(replay.id, key, null)}
        />
      )}
    </>
  );
}

function ImportDetails(
  props: NonNullable<SolutionSummary['imported']> & { label: string },
): ReactElement {
  const { label, file, format, epochs, notes } = props;
  return (
    <Popover icon={Info} label={`Where ${label} came from`}>
      <ul className="provenance">
        <li>
          {file} · {format} · {counted(epochs, 'epoch')}
        </li>
        {notes.map((note) => (
          <li key={note}>{withoutFlags(note)}</li>
        ))}
      </ul>
    </Popover>
  );
}
