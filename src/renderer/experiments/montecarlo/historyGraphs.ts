import type { Band, History } from '@shared/experiments/experiment';
import { compact, counted, seconds } from '@shared/format';
import type { ColorName } from '../../ui/palette';
import { extentOf, spansDecades, widened, type Graph } from '../../graph/graph';

/** Position error, velocity error and NEES against time. */
export function historyGraphs(timeS: Float64Array, history: History, color: ColorName): Graph[] {
  const x = { label: 'Time, s', values: timeS };
  const when = (index: number): string =>
    `${seconds(timeS[index])}, ${counted(history.trials[index], 'trial')}`;

  const errorGraph = (name: string, unit: string, error: Band, sigma: Band): Graph => {
    const isLogarithmic = spansDecades(extentOf([error.median, sigma.median], 0));
    // A filter may start with no error at all, which a logarithmic axis would chase for decades.
    const [least] = extentOf([error.p10.subarray(1), sigma.median], 0);
    const [, most] = extentOf([error.p90, error.median, sigma.median]);
    return {
      title: `${name} error, 3-D, ${unit}`,
      x,
      isLogarithmic,
      range: isLogarithmic ? widened([least, most], 0.03, true) : [0, most > 0 ? 1.05 * most : 1],
      curves: [
        {
          label: 'median',
          color,
          style: 'line',
          values: error.median,
          band: { label: 'p10–p90', low: error.p10, high: error.p90 },
        },
        { label: 'the filter’s σ, median', color: 'text', style: 'line', values: sigma.median },
      ],
      describe: (_curve, index) =>
        `${when(index)}: error ${compact(error.median[index])} ${unit} ` +
        `(${compact(error.p10[index])}–${compact(error.p90[index])}), ` +
        `σ ${compact(sigma.median[index])} ${unit}`,
    };
  };

  const { mean, lowerBound, upperBound } = history.nees;
  const neesGraph: Graph = {
    title: 'NEES of position',
    x,
    isLogarithmic: true,
    range: widened(extentOf([mean.subarray(1), lowerBound, upperBound], 0), 0.06, true),
    curves: [
      { label: 'mean', color, style: 'line', values: mean },
      { label: 'overconfident above', color: 'poor', style: 'dashed', values: upperBound },
      {
        label: 'too cautious below (95 % between)',
        color: 'muted',
        style: 'dashed',
        values: lowerBound,
      },
    ],
    describe: (_curve, index) =>
      `${when(index)}: mean ${compact(mean[index])}, ` +
      `bounds ${compact(lowerBound[index])}–${compact(upperBound[index])}`,
  };
  return [
    errorGraph('Position', 'm', history.positionErrorM, history.positionSigmaM),
    errorGraph('Velocity', 'm/s', history.velocityErrorMps, history.velocitySigmaMps),
    neesGraph,
  ];
}
