/** The position error, the velocity error and the NEES of all the trials, against time. */
import type { Band, History } from '@shared/experiments/experiment';
import { compact, counted, seconds } from '@shared/format';
import { extentOf, spansDecades, widened } from '@shared/series/axes';
import type { Plot, Series } from '@shared/series/plot';
import type { SeriesColor } from '@shared/view/colors';

export function historyPlots(timeS: Float64Array, history: History, color: SeriesColor): Plot[] {
  const x = { label: 'Time, s' };
  const line = (label: string, values: Float64Array, look: Partial<Series> = {}): Series => ({
    label,
    color,
    style: 'line',
    x: timeS,
    values,
    ...look,
  });
  const when = (row: number): string =>
    `${seconds(timeS[row])}, ${counted(history.trials[row], 'trial')}`;

  const errorPlot = (name: string, unit: string, error: Band, sigma: Band): Plot => {
    const isLogarithmic = spansDecades(extentOf([error.median, sigma.median], 0));
    // A filter may start with almost no error, which would add decades to a logarithmic axis.
    const [min] = extentOf([error.p10.subarray(1), sigma.median], 0);
    const [, max] = extentOf([error.p90, error.median, sigma.median]);
    return {
      title: `${name} error, 3-D`,
      unit,
      x,
      y: isLogarithmic
        ? { isLogarithmic, range: widened([min, max], 0.03, true) }
        : { isFromZero: true },
      series: [
        line('median', error.median),
        line('p10–p90', error.p90, { style: 'band', lows: error.p10 }),
        line('the filter’s σ, median', sigma.median, { color: 'text' }),
      ],
      describe: (_series, row) =>
        `${when(row)}: error ${compact(error.median[row])} ${unit} ` +
        `(${compact(error.p10[row])}–${compact(error.p90[row])}), ` +
        `σ ${compact(sigma.median[row])} ${unit}`,
    };
  };

  const { mean, lowerBound, upperBound } = history.nees;
  const neesExtent = extentOf([mean.subarray(1), lowerBound, upperBound], 0);
  const neesPlot: Plot = {
    title: 'NEES of position',
    unit: '',
    x,
    y: { isLogarithmic: true, range: widened(neesExtent, 0.06, true) },
    series: [
      line('mean', mean),
      line('overconfident above', upperBound, { color: 'poor', style: 'dashed' }),
      line('too cautious below (95 % between)', lowerBound, { color: 'muted', style: 'dashed' }),
    ],
    describe: (_series, row) =>
      `${when(row)}: mean ${compact(mean[row])}, ` +
      `bounds ${compact(lowerBound[row])}–${compact(upperBound[row])}`,
  };
  return [
    errorPlot('Position', 'm', history.positionErrorM, history.positionSigmaM),
    errorPlot('Velocity', 'm/s', history.velocityErrorMps, history.velocitySigmaMps),
    neesPlot,
  ];
}
