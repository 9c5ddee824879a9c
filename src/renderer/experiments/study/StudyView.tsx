import './study.css';
import { useState, type ReactElement } from 'react';
import type { SolutionSpread } from '@shared/experiments/spread';
import {
  FEW_SEEDS,
  FEW_SEEDS_WARNING,
  REPRODUCED_SHARE,
  tally,
  type StudyResult,
} from '@shared/experiments/study';
import { STUDY_MEASURE_NAMES, type StudyMeasureName } from '@shared/run/summary';
import { MeasureSelect } from '../../ui/MeasureSelect';
import { Segmented } from '../../ui/Segmented';
import { chosenSeed, SeedSwitch, type SeedChoice } from '../SeedSwitch';
import type { ResultProps } from '../trials';
import { CaseTable } from './CaseTable';
import { StudyNotes } from './StudyNotes';
import { SweepTables } from './SweepTables';

const PARTS = { cases: 'Cases', sweeps: 'Sweeps', notes: 'Notes' };

export function StudyView({ experiment, onOpen }: ResultProps<'study'>): ReactElement {
  const [part, setPart] = useState<keyof typeof PARTS>('cases');
  const [measure, setMeasure] = useState<StudyMeasureName>('rssPositionErrorM');
  const [seedChoice, setSeedChoice] = useState<SeedChoice>('first');
  const open = (solution: SolutionSpread): void =>
    onOpen(solution, chosenSeed(seedChoice, experiment, solution));

  return (
    <>
      <div className="result-tools">
        <Segmented label="Part of the study" choices={PARTS} value={part} onChoose={setPart} />
        <MeasureSelect names={STUDY_MEASURE_NAMES} value={measure} onChoose={setMeasure} />
        <SeedSwitch trials={experiment.trials} value={seedChoice} onChoose={setSeedChoice} />
      </div>
      <Scores study={experiment} measure={measure} />
      {experiment.trials < FEW_SEEDS && <p className="result-note caution">{FEW_SEEDS_WARNING}</p>}
      <div
        key={part}
        className="study-part"
        tabIndex={0}
        role="group"
        aria-label={`${PARTS[part]} of the study`}
      >
        {part === 'cases' && <CaseTable study={experiment} measure={measure} onOpen={open} />}
        {part === 'sweeps' && <SweepTables study={experiment} measure={measure} onOpen={open} />}
        {part === 'notes' && <StudyNotes study={experiment} />}
      </div>
      {part !== 'notes' && (
        <p className="result-note">
          Printed ≈ <b>our median</b>, with our p10–p90. ≠ is not reproduced: outside that range,
          and over {100 * REPRODUCED_SHARE} % from the median. ✕ counts trials that diverged; – is
          not in the print.
        </p>
      )}
    </>
  );
}

function Scores({
  study,
  measure,
}: {
  study: StudyResult;
  measure: StudyMeasureName;
}): ReactElement {
  const { compared, disagreements } = study.secondImplementation;
  const groups = { cases: study.cases.flatMap(({ phases }) => phases), sweeps: study.sweeps };
  const scores = Object.entries(groups).map(([name, spans]) => {
    const { reproduced, printed } = tally(spans);
    const ofMeasure = tally(spans, measure);
    const remark = `${ofMeasure.reproduced} of ${ofMeasure.printed} for this measure`;
    return {
      title: `Figures of the ${name} reproduced`,
      count: reproduced,
      total: printed,
      remark,
    };
  });
  scores.push({
    title: 'Agree with a second implementation',
    count: compared - disagreements.length,
    total: compared,
    remark: disagreements.length > 0 ? 'Notes lists the others' : '',
  });
  return (
    <dl className="scores">
      {scores.map(({ title, count, total, remark }) => (
        <div key={title}>
          <dt>{title}</dt>
          <dd>
            <b>{count}</b> of {total} <small>{remark}</small>
          </dd>
        </div>
      ))}
    </dl>
  );
}
