import type { ReactElement } from 'react';
import { compact, seconds } from '@shared/format';
import { NED_AXES, type NedColumns } from '@shared/run/estimationErrors';
import type { ShownSolution } from '@shared/view/shownSolution';
import { noFixReasonAt, type Solution } from '@shared/run/solution';
import type { EpochProps } from '../state/replay';
import { Swatch } from '../ui/Swatch';

interface Subject {
  title: string;
  label: string;
  /** What is shown above each solution's σ. */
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

/** The errors where the truth is known. Else a station's scatter, or only σ. */
export function PositionSection({ replay, epoch }: EpochProps): ReactElement {
  const { truth } = replay.run;
  const isKnown = truth !== undefined && !Number.isNaN(truth.states.latRad[epoch]);
  const withoutTruth = replay.isStation ? SCATTER : SIGMA;
  const { title, label, offsetsOf } = isKnown ? ERROR : withoutTruth;
  return (
    <section>
      <h3>{title}</h3>
      {truth && !isKnown && <p className="muted">The truth is not known at this epoch.</p>}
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
          <SolutionRows key={shown.key} shown={shown} offsetsM={offsetsOf(shown)} epoch={epoch} />
        ))}
      </table>
    </section>
  );
}

function cellsOf(componentsM: number[]): ReactElement[] {
  return [...componentsM, Math.hypot(...componentsM)].map((valueM, column) => (
    <td key={column}>{compact(valueM)}</td>
  ));
}

/** Why a solution has no estimate at an epoch, if it can tell. */
function absenceAt(solution: Solution, epoch: number): string | undefined {
  const { divergence, states } = solution;
  const noFixReason = noFixReasonAt(solution, epoch);
  if (noFixReason) return `No fix: ${noFixReason}.`;
  if (!divergence || !Number.isNaN(states.latRad[epoch])) return undefined;
  return `Diverged at ${seconds(divergence.timeS)}: ${divergence.reason}.`;
}

interface SolutionRowsProps {
  shown: ShownSolution;
  offsetsM: NedColumns | null;
  epoch: number;
}

function SolutionRows({ shown, offsetsM, epoch }: SolutionRowsProps): ReactElement {
  const { label, solution, color } = shown;
  const { northNorth, eastEast, downDown } = solution.positionCovarianceM2;
  const sigmasM = [northNorth, eastEast, downDown].map((column) => Math.sqrt(column[epoch]));
  const absence = absenceAt(solution, epoch);
  return (
    <tbody aria-label={label}>
      <tr>
        <th scope="row" title={label}>
          <Swatch color={color} />
          {label}
        </th>
        {cellsOf(offsetsM ? NED_AXES.map((axis) => offsetsM[axis][epoch]) : sigmasM)}
      </tr>
      {absence && (
        <tr>
          <td colSpan={5} className="poor absence">
            {absence}
          </td>
        </tr>
      )}
      {!absence && offsetsM && (
        <tr className="muted sigmas">
          <th scope="row">σ</th>
          {cellsOf(sigmasM)}
        </tr>
      )}
    </tbody>
  );
}
