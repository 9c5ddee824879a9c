import { useMemo, type ReactElement } from 'react';
import type { AllanResult } from '@shared/experiments/experiment';
import { seconds } from '@shared/format';
import type { Curve, Graph } from '../graph/graph';
import { GraphFigure } from '../graph/GraphFigure';

function allanGraph({ tauS, clocks, expected }: AllanResult): Graph {
  const measured = clocks.map(({ deviation }, index): Curve =>
    index === 0
      ? { label: 'receiver', color: 'solution-2', values: deviation, style: 'marked' }
      : { label: 'each satellite', color: 'solution-1', values: deviation, style: 'line' },
  );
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
        color: 'text',
        values: expected.satellite,
        style: 'dotted',
      },
    ],
    describe(curve, index) {
      const name = clocks.find(({ deviation }) => deviation === curve.values)?.name ?? curve.label;
      return `${name} at τ = ${seconds(tauS[index])}: ${curve.values[index]?.toExponential(2)}`;
    },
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
