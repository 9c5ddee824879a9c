import './sweep.css';
import { useMemo, useState, type ReactElement } from 'react';
import type { SweepPoint } from '@shared/experiments/experiment';
import { splitFilter } from '@shared/filterText';
import { STUDY_MEASURE_NAMES, type StudyMeasureName } from '@shared/run/summary';
import { api } from '../../api/client';
import { PlotFigure } from '../../plots/PlotFigure';
import { useLoaded } from '../../state/dialogs';
import { Segmented } from '../../ui/choices';
import { MeasureSelect } from '../../ui/MeasureSelect';
import { FilterSwitch, chosenSeed, SeedSwitch, type SeedChoice, type ResultProps } from '../trials';
import { HeatMap } from './HeatMap';
import { filterParameters, SCENARIO_PARAMETERS } from './sweepParameters';
import { pointOfSeries, sweepPlot, basesOf, gridOf } from './sweepPlot';

const FORMS = { heat: 'Heat map', curves: 'Curves' };

export function SweepView({ experiment, onOpen }: ResultProps<'sweep'>): ReactElement {
  const { axes, trials } = experiment;
  const catalog = useLoaded(api.filters);
  const [measure, setMeasure] = useState<StudyMeasureName>('rssPositionErrorM');
  const [shown, setShown] = useState(0);
  const [form, setForm] = useState<keyof typeof FORMS>('heat');
  const [seedChoice, setSeedChoice] = useState<SeedChoice>('first');

  const grid = useMemo(() => {
    const base = basesOf(experiment)[shown];
    const own = catalog ? filterParameters(catalog, [splitFilter(base)]) : [];
    const known = [...own, ...SCENARIO_PARAMETERS];
    return gridOf(experiment, base, (name) => known.find(({ path }) => path === name)?.unit ?? '');
  }, [experiment, shown, catalog]);
  const plot = useMemo(() => sweepPlot(grid, measure, trials), [grid, measure, trials]);
  const open = (point: SweepPoint): void =>
    onOpen(point, chosenSeed(seedChoice, experiment, point));

  // With one parameter there is room for both forms, and for all the filters.
  const hasOneAxis = axes.length === 1;
  return (
    <>
      <div className="result-tools">
        {!hasOneAxis && (
          <FilterSwitch filters={basesOf(experiment)} index={shown} onChoose={setShown} />
        )}
        <MeasureSelect names={STUDY_MEASURE_NAMES} value={measure} onChoose={setMeasure} />
        {!hasOneAxis && <Segmented label="Form" choices={FORMS} value={form} onChoose={setForm} />}
        <SeedSwitch trials={trials} value={seedChoice} onChoose={setSeedChoice} />
      </div>
      {(hasOneAxis || form === 'curves') && (
        <PlotFigure plot={plot} onPick={(point) => open(pointOfSeries(grid, plot, point))} />
      )}
      {(hasOneAxis || form === 'heat') && (
        <HeatMap grid={grid} measure={measure} trials={trials} onOpen={open} />
      )}
    </>
  );
}
