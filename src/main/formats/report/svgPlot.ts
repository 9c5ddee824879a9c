/** Draws a `Plot` as an SVG that needs no script. report.css gives each class its colour. */
import { xRangeOf, xTicksOf, yRangeOf, yTicksOf } from '@shared/series/axes';
import {
  headingOf,
  isArea,
  legendOf,
  seriesDashesPx,
  type Plot,
  type Range,
  type Series,
} from '@shared/series/plot';
import {
  AREA_EDGE,
  LIMIT_DASHES_PX,
  OVERHANG_PX,
  projectionOf,
  shapesOf,
  type Outline,
  type Projection,
  type Shape,
} from '@shared/series/shapes';
import { Markup, markup } from '../text/markup';

const WIDTH_PX = 804;
const HEIGHT_PX = { againstTime: 124, other: 220 };
const MARGINS_PX = { left: 72, right: 24, top: 6, bottom: 20 };
const X_LABEL_HEIGHT_PX = 16;

/** A plot that has no x axis of its own is drawn over `timeRange`. */
export function svgPlot(plot: Plot, timeRange: Range): Markup {
  const picture = plot.series.length > 0 ? pictureOf(plot, timeRange) : '';
  return markup`<figure>\n${captionOf(plot)}\n${picture}\n</figure>`;
}

function captionOf(plot: Plot): Markup {
  const { limits, note } = plot;
  const entries = legendOf(plot).map((series) => entryOf(series.label, sampleOf(series)));
  if (limits?.label && plot.series.length > 0) {
    const sample = sampleLine(limits.color ?? 'poor', 1, LIMIT_DASHES_PX);
    entries.push(entryOf(limits.label, sample));
  }
  if (note) entries.push(markup`<span>${note}</span>`);
  return markup`<figcaption><b>${headingOf(plot)}</b> ${entries}</figcaption>`;
}

function entryOf(label: string, sample: Shape): Markup {
  return markup`<span><svg width="20" height="10" viewBox="0 0 200 100" aria-hidden="true">${pathOf(sample)}</svg>${label}</span>`;
}

function sampleLine(color: Shape['color'], widthPx: number, dashesPx: readonly number[]): Shape {
  const stroke = { widthPx, dashesPx };
  return { color, outlines: [[0, 5, 20, 5]], opacity: 1, stroke };
}

function sampleOf(series: Series): Shape {
  const { color, style } = series;
  if (isArea(series)) {
    return {
      color,
      outlines: [[0, 0, 20, 0, 20, 10, 0, 10]],
      opacity: style === 'share' ? 1 : 0.2,
    };
  }
  if (style !== 'crosses') return sampleLine(color, 3, seriesDashesPx(series));
  const arms = [
    [7, 2, 13, 8],
    [7, 8, 13, 2],
  ];
  return { ...sampleLine(color, 1, []), outlines: arms };
}

function pictureOf(plot: Plot, timeRange: Range): Markup {
  const xRange = plot.x ? xRangeOf(plot) : timeRange;
  const heightPx = plot.x ? HEIGHT_PX.other : HEIGHT_PX.againstTime;
  const viewport = { xRange, yRange: yRangeOf(plot, xRange), widthPx: WIDTH_PX, heightPx };
  const projection = projectionOf(plot, viewport);

  const { left, right, top, bottom } = MARGINS_PX;
  const underPx = bottom + (plot.x ? X_LABEL_HEIGHT_PX : 0);
  const whole = [-left, -top, left + WIDTH_PX + right, top + heightPx + underPx];
  // An inner SVG clips what is drawn in it.
  const [clipWidth, clipHeight] = [WIDTH_PX + 2 * OVERHANG_PX, heightPx + 2 * OVERHANG_PX];
  const clip = [-OVERHANG_PX, -OVERHANG_PX, clipWidth, clipHeight];
  return markup`<svg viewBox="${whole.join(' ')}" role="img" aria-label="${plot.title}">
${axesOf(plot, projection)}
<svg x="${clip[0]}" y="${clip[1]}" width="${clipWidth}" height="${clipHeight}" viewBox="${clip.map(tenths).join(' ')}">
${shapesOf(plot, projection).map(pathOf)}
</svg>
</svg>`;
}

function axesOf(plot: Plot, projection: Projection): Markup[] {
  const { xRange, yRange, widthPx, heightPx, xPx, yPx } = projection;
  const yTicks = yTicksOf(plot, yRange, heightPx).map(({ value, label }) => {
    const y = yPx(value).toFixed(1);
    return markup`<path class="grid" d="M0,${y}H${widthPx}"/><text x="-8" y="${y}" dy="3.5" text-anchor="end">${label}</text>`;
  });
  const xTicks = xTicksOf(plot, xRange, widthPx).map(({ value, label }) => {
    const x = xPx(value).toFixed(1);
    return markup`<path class="grid" d="M${x},0V${heightPx}"/><text x="${x}" y="${heightPx + 16}" text-anchor="middle">${label}</text>`;
  });
  if (!plot.x) return [...yTicks, ...xTicks];
  const y = heightPx + 16 + X_LABEL_HEIGHT_PX;
  const title = markup`<text x="${widthPx / 2}" y="${y}" text-anchor="middle">${plot.x.label}</text>`;
  return [...yTicks, ...xTicks, title];
}

/** Paths are in whole tenths of a pixel, which are shorter and quicker to write than decimals. */
function tenths(lengthPx: number): number {
  return Math.round(10 * lengthPx);
}

/** Each vertex after the first is given as a step from the one before, which takes half the bytes. */
function pathData(outline: Outline): string {
  const steps = outline.slice(2).map((each, i) => tenths(each) - tenths(outline[i]));
  return `M${tenths(outline[0])} ${tenths(outline[1])}l${steps.join(' ')}`;
}

function pathOf({ color, outlines, opacity, stroke, hasEdge }: Shape): Markup {
  // The data are numbers alone, and so need no escaping.
  const attributes = [new Markup(`d="${outlines.map(pathData).join('')}"`)];
  if (stroke?.dashesPx.length) {
    attributes.push(markup`stroke-dasharray="${stroke.dashesPx.map(tenths).join(' ')}"`);
  }
  if (stroke) attributes.push(markup`stroke-width="${tenths(stroke.widthPx)}"`);
  if (stroke?.cap) attributes.push(markup`stroke-linecap="${stroke.cap}"`);
  if (opacity < 1) attributes.push(markup`fill-opacity="${opacity.toFixed(3)}"`);
  if (hasEdge) {
    attributes.push(
      markup`stroke="currentColor" stroke-width="${tenths(AREA_EDGE.widthPx)}" stroke-opacity="${AREA_EDGE.opacity}"`,
    );
  }
  return markup`<path class="${stroke ? 'stroke' : 'area'} ${color}" ${attributes}/>`;
}
