import { useMemo, type ReactElement } from 'react';
import type { AllanResult } from '@shared/experiments/experiment';
import { seconds } from '@shared/format';
import { columnOf, type Plot, type Series } from '@shared/series/plot';
import { PlotFigure } from '../plots/PlotFigure';

function allanPlot({ tauS, clocks, expected }: AllanResult): Plot {
  const x = columnOf(tauS);
  const measured = clocks.map(({ deviation }, index): Series => {
    const values = columnOf(deviation);
    return index === 0
      ? { label: 'receiver', color: 'solution-2', style: 'marked', x, values }
      : { label: 'each satellite', color: 'solution-1', style: 'line', x, values };
  });
  const expectedOf = (whose: string, style: Series['style'], deviation: number[]): Series => ({
    label: `expected of ${whose}`,
    color: 'text',
    style,
    x,
    values: columnOf(deviation),
  });
  return {
    title: 'Allan deviation of fractional frequency',
    unit: 's/s',
    x: { label: 'Averaging time τ, s', isLogarithmic: true },
    y: { isLogarithmic: true },
    series: [
      ...measured,
      expectedOf('the receiver', 'dashed', expected.receiver),
      expectedOf('a satellite', 'dotted', expected.satellite),
    ],
    describe(series, row) {
      const name = measured.includes(series) ? clocks[measured.indexOf(series)].name : series.label;
      return `${name} at τ = ${seconds(tauS[row])}: ${series.values[row].toExponential(2)}`;
    },
  };
}

export function AllanView({ result }: { result: AllanResult }): ReactElement {
  const plot = useMemo(() => allanPlot(result), [result]);
  return (
    <>
      <PlotFigure plot={plot} />
      <p className="result-note">
        The expected curves are what the scenario’s noise levels give over an endless flight. The
        longest averaging times fit into this flight only a few times, so their estimates scatter.
      </p>
    </>
  );
}
