import type { ReactElement } from 'react';
import { compact, seconds } from '@shared/format';
import { NED_AXES } from '@shared/run/estimationErrors';
import type { ShownSolution } from '@shared/run/shownSolution';
import { noFixReasonAt, type Solution } from '@shared/run/solution';
import type { EpochProps } from '../state/replay';
import { Swatch } from '../ui/Swatch';

export function ErrorSection({ replay, epoch }: EpochProps): ReactElement {
  return (
    <section>
      <h3>Position error and σ, m</h3>
      <table className="errors" aria-label="Position error">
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
          <SolutionErrors key={shown.key} shown={shown} epoch={epoch} />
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

function SolutionErrors({ shown, epoch }: { shown: ShownSolution; epoch: number }): ReactElement {
  const { label, solution, errors, color } = shown;
  const { northNorth, eastEast, downDown } = solution.positionCovarianceM2;
  const errorsM = NED_AXES.map((axis) => errors.positionM[axis][epoch]);
  const sigmasM = [northNorth, eastEast, downDown].map((column) => Math.sqrt(column[epoch]));
  const absence = absenceAt(solution, epoch);
  return (
    <tbody aria-label={label}>
      <tr>
        <th scope="row" title={label}>
          <Swatch color={color} />
          {label}
        </th>
        {cellsOf(errorsM)}
      </tr>
      {absence ? (
        <tr>
          <td colSpan={5} className="poor absence">
            {absence}
          </td>
        </tr>
      ) : (
        <tr className="muted sigmas">
          <th scope="row">σ</th>
          {cellsOf(sigmasM)}
        </tr>
      )}
    </tbody>
  );
}
