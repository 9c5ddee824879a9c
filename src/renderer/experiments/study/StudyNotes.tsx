import type { ReactElement } from 'react';
import type { StudyResult } from '@shared/experiments/study';
import { compact } from '@shared/format';
import { MEASURE_LABELS } from '@shared/view/measureTable';
import { rangeText } from '../spreadText';

export function StudyNotes({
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
                  {MEASURE_LABELS[measure]}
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
