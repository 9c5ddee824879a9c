import { useMemo, type ReactElement } from 'react';
import type { AllanResult } from '@shared/experiments/experiment';
import { seconds } from '@shared/format';
import { categoryColor } from '@shared/series/colors';
import type { Curve, Graph } from './graph/graph';
import { GraphFigure } from './graph/GraphFigure';

function allanGraph({ tauS, clocks, expected }: AllanResult): Graph {
  const measured = clocks.map(({ name, deviation }, index): Curve => ({
    label: name,
    color: index === 0 ? 'solution-2' : categoryColor(index - 1),
    values: deviation,
    style: 'marked',
  }));
  return {
    title: 'Allan deviation of fractional frequency, s/s',
    x: { label: 'Averaging time τ, s', values: tauS, isLogarithmic: true },
    isLogarithmic: true,
    curves: [
      ...measured,
      {
        label: 'expected of the receiver',
        color: 'text',
        values: expected.receiver,
        style: 'dashed',
      },
      {
        label: 'expected of a satellite',
        color: 'muted',
        values: expected.satellite,
        style: 'dotted',
      },
    ],
    describe: (curve, index) =>
      `${curve.label} at τ = ${seconds(tauS[index])}: ${curve.values[index]?.toExponential(2)}`,
  };
}

export function AllanView({ result }: { result: AllanResult }): ReactElement {
  const graph = useMemo(() => allanGraph(result), [result]);
  return (
    <>
      <GraphFigure graph={graph} />
      <p className="result-note">
        The expected curves are what the scenario’s noise levels give over an endless flight. The
        longest averaging times fit into this flight only a few times, so their estimates scatter.
      </p>
    </>
  );
}
