import type { CSSProperties, ReactElement } from 'react';
import { dashesPxOf } from '@shared/view/colors';
import { cssColor, type ColorName } from './palette';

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
