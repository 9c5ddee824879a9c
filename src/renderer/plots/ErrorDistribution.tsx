import { useMemo, type ReactElement } from 'react';
import { ERROR_COMPONENTS, errorDistributionPlot } from '@shared/series/errorDistribution';
import type { ShownSolution } from '@shared/view/shownSolution';
import { useChoice } from '../state/view';
import { Segmented } from '../ui/choices';
import { PlotFigure } from './PlotFigure';

interface ErrorDistributionProps {
  solutions: readonly ShownSolution[];
}

/** The cumulative distribution of each solution's error. It fills the box that it is put in. */
export function ErrorDistribution({ solutions }: ErrorDistributionProps): ReactElement {
  const [component, setComponent] = useChoice('errorComponent');
  const plot = useMemo(() => errorDistributionPlot(solutions, component), [solutions, component]);
  if (plot.series.length === 0) {
    return (
      <p className="plot-hint">
        {solutions.length === 0
          ? 'Show a solution to plot the distribution of its error.'
          : `There are no errors to plot. ${plot.note}`}
      </p>
    );
  }
  return (
    <div className="error-distribution">
      <PlotFigure plot={plot} />
      <div className="error-components" data-screen-only>
        <Segmented
          label="Component of the error"
          choices={ERROR_COMPONENTS}
          value={component}
          onChoose={setComponent}
        />
      </div>
    </div>
  );
}
