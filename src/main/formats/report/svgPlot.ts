import { seconds, tickLabels } from '@shared/format';
import { clamp, roundSteps } from '@shared/numbers';
import { areaOpacity } from '@shared/view/colors';
import {
  isScattered,
  seriesDashesPx,
  stackShares,
  valueRange,
  valueTicks,
  type Plot,
  type Series,
} from '@shared/series/plot';
import { markup, type Markup } from '../markup';

const WIDTH = 900;
const HEIGHT = 150;
const LEFT = 72;
const RIGHT = 24;
const TOP = 6;
const BOTTOM = 20;
const TIME_TICKS = 10;
const VALUE_TICKS = 6;

/** The least and the greatest value within one column of the picture. */
interface Extent {
  x: number;
  min: number;
  max: number;
}

/**
 * Runs of columns with no gap in them. Keeping both extremes keeps every spike. A gap within one
 * column cannot be seen and is left out, so the picture's size does not grow with the epochs.
 */
function extentsOf(values: Float64Array, xAt: (epoch: number) => number): Extent[][] {
  const runs: Extent[][] = [];
  let last: Extent | undefined;
  let isAfterGap = true;
  values.forEach((value, epoch) => {
    if (!Number.isFinite(value)) {
      isAfterGap = true;
      return;
    }
    const x = Math.round(xAt(epoch));
    if (last?.x === x) {
      last.min = Math.min(last.min, value);
      last.max = Math.max(last.max, value);
    } else {
      last = { x, min: value, max: value };
      if (isAfterGap) runs.push([]);
      runs[runs.length - 1].push(last);
    }
    isAfterGap = false;
  });
  return runs;
}

function pathOf(series: Series, outline: string): Markup {
  const dashesPx = seriesDashesPx(series);
  const dashes = dashesPx.length > 0 ? markup` stroke-dasharray="${dashesPx.join(' ')}"` : '';
  return markup`<path class="${series.style} ${series.color}" d="${outline}"${dashes}/>`;
}

/** A series in the legend, by a sample that is drawn as it is. */
function keyOf(series: Series): Markup {
  const isArea = series.style === 'band' || series.style === 'share';
  const sample = pathOf(series, isArea ? 'M0,0H20V10H0' : 'M0,5H20');
  return markup`<span><svg width="20" height="10" aria-hidden="true">${sample}</svg>${series.label}</span>`;
}

/** Lines, points, bands and shares, as an SVG that needs no script. */
export function svgPlot(plot: Plot, timeS: Float64Array): Markup {
  const endS = timeS[timeS.length - 1] || 1;
  const [min, max] = valueRange(plot, 0, timeS.length - 1);
  const scaled = plot.isLogarithmic ? Math.log : (value: number) => value;
  const xOf = (atS: number): number => LEFT + ((WIDTH - LEFT - RIGHT) * atS) / endS;
  const yOf = (value: number): string => {
    const share = (scaled(clamp(value, min, max)) - scaled(min)) / (scaled(max) - scaled(min));
    return (HEIGHT - BOTTOM - share * (HEIGHT - TOP - BOTTOM)).toFixed(1);
  };

  const shapeOf = (series: Series): Markup => {
    const { values, style } = series;
    const runs = extentsOf(values, (epoch) => xOf(timeS[epoch]));
    // Points are not joined: each column's are one stroke, whose round ends show a lone one.
    const outlines = (isScattered(style) ? runs.flat().map((each) => [each]) : runs).map((run) => {
      if (style === 'share') {
        const top = run.map((each) => `${each.x},${yOf(each.max)}`);
        return [`${run[0].x},${yOf(0)}`, ...top, `${run[run.length - 1].x},${yOf(0)}`];
      }
      if (style !== 'band') {
        return run.map((each) => `${each.x},${yOf(each.min)} ${each.x},${yOf(each.max)}`);
      }
      const edge = (sign: number): string[] =>
        run.map((each) => `${each.x},${yOf(sign * each.max)}`);
      return [...edge(1), ...edge(-1).reverse()];
    });
    return pathOf(series, outlines.map((points) => `M${points.join(' ')}`).join(''));
  };
  const rule = (value: number, kind: string): Markup =>
    markup`<path class="${kind}" d="M${LEFT},${yOf(value)}H${WIDTH - RIGHT}"/>`;

  const bands = plot.series.filter(({ style }) => style === 'band');
  const ticks = valueTicks(plot, min, max, VALUE_TICKS);
  const labels = tickLabels(ticks);
  const limits = plot.limits ? markup`<span>dotted: ${plot.limits.label}</span>` : '';
  return markup`<figure>
<figcaption><b>${plot.title}${plot.unit && `, ${plot.unit}`}</b> ${plot.series.map(keyOf)} ${limits}</figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${plot.title}" style="--band-opacity: ${areaOpacity(bands.length)}">
${ticks.map(
  (value, index) =>
    markup`${rule(value, 'grid')}<text x="${LEFT - 6}" y="${yOf(value)}" dy="3.5" text-anchor="end">${labels[index]}</text>`,
)}
${roundSteps(0, endS, TIME_TICKS).map(
  (atS) =>
    markup`<text x="${xOf(atS).toFixed(1)}" y="${HEIGHT - 4}" text-anchor="middle">${seconds(atS)}</text>`,
)}
${stackShares(plot.series).map(shapeOf)}
${plot.limits?.values.map((value) => rule(value, 'limit')) ?? ''}
</svg>
</figure>`;
}
