import './montecarlo.css';
import { useMemo, useState, type ReactElement } from 'react';
import { STUDY_MEASURE_NAMES, type StudyMeasureName } from '@shared/run/summary';
import { solutionColor } from '@shared/view/colors';
import { PlotFigure } from '../../plots/PlotFigure';
import { MeasureSelect } from '../../ui/MeasureSelect';
import { FilterSwitch, type ResultProps } from '../trials';
import { Distribution, TrialList } from './Distribution';
import { historyPlots } from './historyPlots';
import { rankTrials } from './ranking';
import { SpreadTable, Exclusions } from './SpreadTable';

export function MonteCarloView({ experiment, onOpen }: ResultProps<'montecarlo'>): ReactElement {
  const { solutions, details, seeds, trials } = experiment;
  const [shown, setShown] = useState(0);
  const [measure, setMeasure] = useState<StudyMeasureName>('rssPositionErrorM');
  const color = solutionColor(shown);
  const plots = useMemo(
    () => historyPlots(details.timeS, details.solutions[shown].history, solutionColor(shown)),
    [details, shown],
  );
  const ranking = useMemo(
    () => rankTrials(details.solutions[shown], measure, seeds.first),
    [details, shown, measure, seeds],
  );
  const openSeed = (seed: number): void => onOpen(solutions[shown], seed);

  return (
    <>
      <div className="result-tools">
        <FilterSwitch
          filters={solutions.map(({ filter }) => filter)}
          index={shown}
          onChoose={setShown}
        />
        <MeasureSelect names={STUDY_MEASURE_NAMES} value={measure} onChoose={setMeasure} />
      </div>
      <div className="monte-carlo">
        <div>
          {plots.map((plot) => (
            <PlotFigure key={plot.title} plot={plot} />
          ))}
        </div>
        <div>
          <Distribution ranking={ranking} measure={measure} color={color} onOpen={openSeed} />
          <TrialList ranking={ranking} measure={measure} onOpen={openSeed} />
        </div>
      </div>
      <SpreadTable solutions={solutions} trials={trials} measure={measure} />
      <Exclusions solutions={solutions} trials={trials} />
    </>
  );
}
