import type { ReactElement } from 'react';
import { cssColor, type ColorName } from './palette';

export function Swatch({ color }: { color: ColorName }): ReactElement {
  return <span className="swatch" style={{ background: cssColor(color) }} />;
}
