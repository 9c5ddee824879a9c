import type { ReactElement } from 'react';
import { NED_AXES } from '@shared/run/estimationErrors';
import type { EpochProps, ShownSolution } from '../state/replay';
import { figures, fixed, seconds } from '../ui/format';
import { Swatch } from '../ui/Swatch';

export function ErrorSection({ replay, epoch }: EpochProps): ReactElement {
  return (
    <section>
      <h3>Position: estimate minus truth</h3>
      {replay.solutions.map((shown) => (
        <SolutionErrors key={shown.solution.filter} shown={shown} epoch={epoch} />
      ))}
    </section>
  );
}

function SolutionErrors({ shown, epoch }: { shown: ShownSolution; epoch: number }): ReactElement {
  const { solution, summary, errors, color } = shown;
  const { northNorth, eastEast, downDown } = solution.positionCovarianceM2;
  const errorsM = NED_AXES.map((axis) => errors.positionM[axis][epoch]);
  const sigmasM = [northNorth, eastEast, downDown].map((column) => Math.sqrt(column[epoch]));
  const { divergence } = solution;
  return (
    <div className="solution" role="group" aria-label={solution.filter}>
      <p>
        <span>
          <Swatch color={color} />
          {solution.filter}
        </span>
        <span className="muted">flight RSS {figures(summary.measures.rssPositionErrorM)} m</span>
      </p>
      {divergence && Number.isNaN(errorsM[0]) ? (
        <p className="poor">
          Diverged at {seconds(divergence.timeS)}: {divergence.reason}.
        </p>
      ) : (
        <table>
          <thead>
            <tr>
              <td />
              <th>North</th>
              <th>East</th>
              <th>Down</th>
              <th>3-D</th>
            </tr>
          </thead>
          <tbody>
            <VectorRow label="Error, m" componentsM={errorsM} />
            <VectorRow label="σ, m" componentsM={sigmasM} />
          </tbody>
        </table>
      )}
    </div>
  );
}

function VectorRow({ label, componentsM }: { label: string; componentsM: number[] }): ReactElement {
  return (
    <tr>
      <th scope="row">{label}</th>
      {[...componentsM, Math.hypot(...componentsM)].map((valueM, column) => (
        <td key={column}>{fixed(valueM, Math.abs(valueM) < 1000 ? 1 : 0)}</td>
      ))}
    </tr>
  );
}
