import './montecarlo.css';
import { useMemo, useState, type ReactElement } from 'react';
import type { StudyMeasureName } from '@shared/run/summary';
import { solutionColor } from '@shared/view/colors';
import { MeasureSelect } from '../../ui/MeasureSelect';
import { FilterSwitch } from '../FilterSwitch';
import { GraphFigure } from '../../graph/GraphFigure';
import type { ResultProps } from '../trials';
import { Distribution } from './Distribution';
import { historyGraphs } from './historyGraphs';
import { rankTrials } from './ranking';
import { SpreadTable } from './SpreadTable';
import { Suspects } from './Suspects';
import { TrialList } from './TrialList';

export function MonteCarloView({ experiment, onOpen }: ResultProps<'montecarlo'>): ReactElement {
  const { solutions, details, seeds, trials } = experiment;
  const [shown, setShown] = useState(0);
  const [measure, setMeasure] = useState<StudyMeasureName>('rssPositionErrorM');
  const color = solutionColor(shown);
  const graphs = useMemo(
    () => historyGraphs(details.timeS, details.solutions[shown].history, solutionColor(shown)),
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
        <MeasureSelect value={measure} onChoose={setMeasure} />
      </div>
      <div className="monte-carlo">
        <div>
          {graphs.map((graph) => (
            <GraphFigure key={graph.title} graph={graph} />
          ))}
        </div>
        <div>
          <Distribution ranking={ranking} measure={measure} color={color} onOpen={openSeed} />
          <TrialList ranking={ranking} measure={measure} onOpen={openSeed} />
        </div>
      </div>
      <SpreadTable solutions={solutions} trials={trials} measure={measure} />
      <Suspects solutions={solutions} trials={trials} />
    </>
  );
}
