/** Each solution at one epoch: its kind of fix, its error and its σ, or why it has no position. */
import type { ReactElement } from 'react';
import { compact, seconds } from '@shared/format';
import { NED_AXES, type NedColumns } from '@shared/run/estimationErrors';
import type { Run } from '@shared/run/run';
import { FIX_STATUS_NAMES, noFixReasonAt, type FixStatusName } from '@shared/run/solution';
import { SAME_EPOCH_S } from '@shared/run/trajectory';
import type { ShownSolution } from '@shared/view/shownSolution';
import {
  absenceAt,
  fixRowAt,
  referenceAtEpochs,
  referenceLabelOf,
} from '@shared/view/trajectoryView';
import type { EpochProps } from '../state/replay';
import { Swatch } from '../ui/legend';

const STATUS_LOOKS: Record<FixStatusName, { word: string; meaning: string }> = {
  none: { word: 'no fix', meaning: 'The solution marks this position as no fix' },
  single: { word: 'single-point', meaning: 'A single-point fix, from one receiver’s measurements' },
  dgnss: { word: 'DGNSS', meaning: 'A fix with differential corrections' },
  float: { word: 'float', meaning: 'A carrier-phase fix whose ambiguities are not resolved' },
  fixed: { word: 'fixed', meaning: 'A carrier-phase fix with integer ambiguities' },
  coasting: {
    word: 'coasting',
    meaning: 'Too few measurements for a fix: it goes by its motion model',
  },
  unknown: { word: 'fix', meaning: 'The file does not say what kind of fix this is' },
};

interface Subject {
  title: string;
  label: string;
  /** Gives what is shown above each solution's σ. */
  offsetsOf: (shown: ShownSolution) => NedColumns | null;
}

const ERROR: Subject = {
  title: 'Position error and σ, m',
  label: 'Position error',
  offsetsOf: (shown) => shown.errors.positionM,
};
const SCATTER: Subject = {
  title: 'From the mean, and σ, m',
  label: 'From the mean',
  offsetsOf: ({ scatterM }) => scatterM,
};
const SIGMA: Subject = { title: 'Position σ, m', label: 'Position σ', offsetsOf: () => null };

/**
 * Errors are shown where there is a reference. Elsewhere a station shows its scatter, and others
 * only σ.
 */
export function PositionSection({ replay, epoch }: EpochProps): ReactElement {
  const { run } = replay;
  const reference = referenceAtEpochs(run);
  const isKnown = reference !== undefined && !Number.isNaN(reference.latRad[epoch]);
  const withoutReference = run.isStation ? SCATTER : SIGMA;
  const { title, label, offsetsOf } = isKnown ? ERROR : withoutReference;
  return (
    <section>
      <h3>{title}</h3>
      <p className="muted remark">{describeReference(run, isKnown)}</p>
      <table className="errors" aria-label={label}>
        <thead>
          <tr>
            <td />
            <th>North</th>
            <th>East</th>
            <th>Down</th>
            <th>3-D</th>
          </tr>
        </thead>
        {replay.solutions.map((shown) => (
          <SolutionRows
            key={shown.key}
            run={run}
            shown={shown}
            offsetsM={offsetsOf(shown)}
            epoch={epoch}
          />
        ))}
      </table>
    </section>
  );
}

function describeReference(run: Run, isKnown: boolean): string {
  const name =
    run.referenceSolution === undefined
      ? referenceLabelOf(run)?.replace(/^./, (letter) => letter.toLowerCase())
      : `solution “${run.referenceSolution}”`;
  if (name === undefined) return 'This run has no reference, so no errors.';
  return isKnown ? `Measured from the ${name}.` : `The ${name} is not known at this epoch.`;
}

function cellsOf(componentsM: number[]): ReactElement[] {
  return [...componentsM, Math.hypot(...componentsM)].map((valueM, column) => (
    <td key={column}>{compact(valueM)}</td>
  ));
}

/** Says why a solution has no position at an epoch. */
function describeAbsence(run: Run, shown: ShownSolution, epoch: number): string {
  const { solution, timeS, shiftS } = shown;
  const absence = absenceAt(run, shown, epoch);
  if (absence === 'not started') return `It starts at ${seconds(timeS[0])}.`;
  if (absence === 'ended') return `It ended at ${seconds(timeS[timeS.length - 1])}.`;
  if (absence === 'diverged' && solution.divergence) {
    const { timeS: divergedS, reason } = solution.divergence;
    return `Diverged at ${seconds(divergedS + shiftS)}: ${reason}.`;
  }
  const row = shown.rowAt(epoch);
  if (row === undefined) return 'No fix: it has a gap here.';
  const reason = noFixReasonAt(solution, row);
  return reason ? `No fix: ${reason}.` : 'No fix.';
}

interface SolutionRowsProps {
  run: Run;
  shown: ShownSolution;
  offsetsM: NedColumns | null;
  epoch: number;
}

function SolutionRows({ run, shown, offsetsM, epoch }: SolutionRowsProps): ReactElement {
  const { label, solution, timeS } = shown;
  const row = fixRowAt(shown, epoch);
  const imported = solution.source.kind === 'import' ? solution.source : undefined;
  // These share the line of the file's format, so that the rows below stay put as the playhead moves.
  const remarks = imported ? [imported.format] : [];
  if (row !== undefined && Math.abs(timeS[row] - run.timeS[epoch]) > SAME_EPOCH_S) {
    remarks.push(`fix of ${seconds(timeS[row])}`);
  }
  if (row !== undefined && Number.isNaN(solution.positionCovarianceM2.northNorth[row])) {
    remarks.push('no σ given');
  }
  if (row !== undefined && Number.isNaN(solution.track.heightM[row])) remarks.push('no height');
  return (
    <tbody aria-label={label}>
      {row === undefined ? (
        <>
          <tr>
            <Name shown={shown} />
            {cellsOf([NaN, NaN, NaN])}
          </tr>
          <Sentence className="poor" text={describeAbsence(run, shown, epoch)} />
        </>
      ) : (
        <FixRows shown={shown} offsetsM={offsetsM} row={row} />
      )}
      {imported && <Sentence className="muted remark" text={`From ${imported.file}`} />}
      {remarks.length > 0 && <Sentence className="muted remark" text={remarks.join(', ')} />}
    </tbody>
  );
}

function FixRows({
  shown,
  offsetsM,
  row,
}: Pick<SolutionRowsProps, 'shown' | 'offsetsM'> & { row: number }): ReactElement {
  const { solution, source } = shown;
  const { northNorth, eastEast, downDown } = solution.positionCovarianceM2;
  const sigmaCells = cellsOf([northNorth, eastEast, downDown].map((each) => Math.sqrt(each[row])));
  const { word, meaning } = STATUS_LOOKS[FIX_STATUS_NAMES[solution.status[row]]];
  const offsetCells =
    solution.name === source.referenceSolution ? (
      <td colSpan={4} className="muted">
        the reference
      </td>
    ) : (
      offsetsM && cellsOf(NED_AXES.map((axis) => offsetsM[axis][row]))
    );
  return (
    <>
      <tr>
        <Name shown={shown} />
        {offsetCells ?? sigmaCells}
      </tr>
      <tr className="muted">
        <th scope="row">
          <span className="fix-status">
            <span title={meaning}>{word}</span> {offsetCells && <span>σ</span>}
          </span>
        </th>
        {offsetCells ? sigmaCells : <td colSpan={4} />}
      </tr>
    </>
  );
}

function Name({ shown: { label, color } }: { shown: ShownSolution }): ReactElement {
  return (
    <th scope="row" title={label}>
      <span className="solution-name">
        <Swatch color={color} />
        {label}
      </span>
    </th>
  );
}

function Sentence({ className, text }: { className: string; text: string }): ReactElement {
  return (
    <tr>
      <td colSpan={5} className={`sentence ${className}`}>
        {text}
      </td>
    </tr>
  );
}
