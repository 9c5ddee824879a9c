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
import { compact } from '@shared/format';
import { STUDY_MEASURE_NAMES, type StudyMeasureName } from '@shared/run/summary';
import { RSS_NOTE, studyMeasureLabel } from '@shared/view/measureTable';
import { Segmented } from '../../ui/choices';
import { MeasureSelect } from '../../ui/MeasureSelect';
import { rangeText } from '../spreadText';
import { chosenSeed, SeedSwitch, type SeedChoice } from '../trials';
import type { ResultProps } from '../trials';
import { CaseTable, SweepTables } from './StudyTables';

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
        <MeasureSelect
          labelOf={studyMeasureLabel}
          names={STUDY_MEASURE_NAMES}
          value={measure}
          onChoose={setMeasure}
        />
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
          not in the print. {RSS_NOTE}
        </p>
      )}
      {part === 'notes' && <p className="result-note">{RSS_NOTE}</p>}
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

function StudyNotes({
  study: { notes, secondImplementation },
}: {
  study: StudyResult;
}): ReactElement {
  const { compared, disagreements } = secondImplementation;
  return (
    <div className="study-notes">
      <h3>Known differences from the print</h3>
      <ol>
        {notes.map(({ text }) => (
          <li key={text}>{text}</li>
        ))}
      </ol>
      <h3>Against a second implementation</h3>
      <p>
        {compared - disagreements.length} of our {compared} medians agree with the percentiles of an
        independent implementation.
      </p>
      {disagreements.length > 0 && (
        <table className="figure-table" aria-label="Disagreements">
          <thead>
            <tr>
              <th>Disagrees</th>
              <th>Our median</th>
              <th>Its median</th>
              <th>Its p10–p90</th>
            </tr>
          </thead>
          <tbody>
            {disagreements.map(({ filter, phase, measure, median, theirs }, index) => (
              <tr key={index}>
                <th scope="row">
                  {filter}, {phase === null ? 'whole flight' : `phase ${phase}`}:{' '}
                  {studyMeasureLabel(measure)}
                </th>
                <td>{median === null ? 'diverged' : compact(median)}</td>
                <td>{compact(theirs.median ?? NaN)}</td>
                <td>{rangeText(theirs)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}
