import type { ReactElement } from 'react';
import { cssColor, type ColorName } from '../ui/palette';
import type { Curve, Graph } from './graph';

interface Entry {
  label: string;
  color: ColorName;
  shape: Curve['style'] | 'area';
}

export function GraphLegend({
  graph: { title, curves, histogram },
}: {
  graph: Graph;
}): ReactElement {
  const entries: Entry[] = [];
  for (const { label, color, style, band } of curves) {
    // Curves of one label, such as all the satellites', share an entry.
    if (entries.at(-1)?.label !== label) entries.push({ label, color, shape: style });
    if (band) entries.push({ label: band.label, color, shape: 'area' });
  }
  if (histogram) entries.push({ ...histogram, shape: 'area' });
  return (
    <figcaption>
      <b>{title}</b>
      {entries.map(({ label, color, shape }, index) => (
        <span key={index}>
          <i className={`graph-key ${shape}`} style={{ color: cssColor(color) }} />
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
