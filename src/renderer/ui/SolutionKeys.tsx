import './solutionKeys.css';
import { useState, type ReactElement } from 'react';
import type { ShownSolution } from '@shared/view/shownSolution';
import { Swatch } from './Swatch';

interface SolutionKeysProps {
  solutions: readonly ShownSolution[];
  /** No more than this are listed until the user asks for all. */
  mostListed: number;
  describe?: (shown: ShownSolution) => string;
}

/** Lists the solutions with their colours, as part of a legend. */
export function SolutionKeys({ solutions, mostListed, describe }: SolutionKeysProps): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  const isLong = solutions.length > mostListed;
  const scrolls = isLong && showsAll;
  return (
    <div className="solution-keys">
      <ul
        className={scrolls ? 'scrolls' : undefined}
        aria-label="Solutions"
        tabIndex={scrolls ? 0 : undefined}
      >
        {(showsAll ? solutions : solutions.slice(0, mostListed)).map((shown) => (
          <li key={shown.key}>
            <span title={shown.label}>
              <Swatch color={shown.color} />
              {shown.label}
            </span>
            {describe && <span className="muted">{describe(shown)}</span>}
          </li>
        ))}
      </ul>
      {isLong && (
        <button className="muted" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? 'Show fewer' : `and ${solutions.length - mostListed} more`}
        </button>
      )}
    </div>
  );
}
