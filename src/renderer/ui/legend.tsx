import { useState, type CSSProperties, type ReactElement } from 'react';
import { dashesPxOf } from '@shared/view/colors';
import { cssColor, type ColorName } from './palette';
import './solutionKeys.css';
import type { ShownSolution } from '@shared/view/shownSolution';

/** A dashed swatch is long enough to show the whole of any pattern. */
const DASHED_WIDTH_PX = 20;

/** Gives the style that cuts a legend's swatch into dashes. */
function dashedKeyStyle(dashesPx: readonly number[]): CSSProperties {
  if (dashesPx.length === 0) return {};
  let endPx = 0;
  const stops = dashesPx.map((lengthPx, index) => {
    endPx += lengthPx;
    return `${index % 2 === 0 ? 'black' : 'transparent'} 0 ${endPx}px`;
  });
  return {
    width: DASHED_WIDTH_PX,
    maskImage: `repeating-linear-gradient(to right, ${stops.join(', ')})`,
  };
}

interface SwatchProps {
  color: ColorName;
  /** The default is the dash pattern that goes with the colour. */
  dashesPx?: readonly number[];
}

export function Swatch({ color, dashesPx = dashesPxOf(color) }: SwatchProps): ReactElement {
  return (
    <span className="swatch" style={{ background: cssColor(color), ...dashedKeyStyle(dashesPx) }} />
  );
}

interface SolutionKeysProps {
  solutions: readonly ShownSolution[];
  /** No more than this are listed until the user asks for all. */
  maxListed: number;
  describe?: (shown: ShownSolution) => string;
}

/** Lists the solutions with their colours, as part of a legend. */
export function SolutionKeys({ solutions, maxListed, describe }: SolutionKeysProps): ReactElement {
  const [showsAll, setShowsAll] = useState(false);
  const isLong = solutions.length > maxListed;
  const scrolls = isLong && showsAll;
  return (
    <div className="solution-keys">
      <ul
        className={scrolls ? 'scrolls' : undefined}
        aria-label="Solutions"
        tabIndex={scrolls ? 0 : undefined}
      >
        {(showsAll ? solutions : solutions.slice(0, maxListed)).map((shown) => (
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
          {showsAll ? 'Show fewer' : `and ${solutions.length - maxListed} more`}
        </button>
      )}
    </div>
  );
}
