import type { ReactElement } from 'react';
import { cssColor, type ColorName } from '../ui/palette';
import { dashedKeyStyle } from '../ui/Swatch';
import { curveDashesPx, type Graph } from './graph';

interface Entry {
  label: string;
  color: ColorName;
  shape: 'line' | 'area';
  dashesPx?: readonly number[];
}

export function GraphLegend({
  graph: { title, curves, histogram },
}: {
  graph: Graph;
}): ReactElement {
  const entries: Entry[] = [];
  for (const curve of curves) {
    const { label, color, band } = curve;
    // Curves of one label, such as all the satellites', share an entry.
    if (entries.at(-1)?.label !== label) {
      entries.push({ label, color, shape: 'line', dashesPx: curveDashesPx(curve) });
    }
    if (band) entries.push({ label: band.label, color, shape: 'area' });
  }
  if (histogram) entries.push({ ...histogram, shape: 'area' });
  return (
    <figcaption>
      <b>{title}</b>
      {entries.map(({ label, color, shape, dashesPx = [] }, index) => (
        <span key={index}>
          <i
            className={`graph-key ${shape}`}
            style={{ color: cssColor(color), ...dashedKeyStyle(dashesPx) }}
          />
          {label}
        </span>
      ))}
      {curves.some(({ diverged }) => diverged?.includes(true)) && (
        <span>
          <b>✕</b> trials diverged
        </span>
      )}
    </figcaption>
  );
}
