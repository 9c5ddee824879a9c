import { useState, type ReactElement } from 'react';
import { fixed } from '@shared/format';
import { CORRECTION_TERMS, type CorrectionTerm, type Receiver } from '@shared/run/receiver';
import { roverOf } from '@shared/run/run';
import type { EpochProps } from '../state/replay';

const TERM_LABELS: Record<CorrectionTerm, string> = {
  satelliteClock: 'Satellite clock',
  ionosphere: 'Ionosphere',
  troposphere: 'Troposphere',
  receiverClockSteps: 'Receiver clock steps',
  combined: 'All corrections',
};

/** RINEX gives a pseudorange to the millimetre. */
const DECIMALS = 3;

/**
 * Shows one pseudorange as it was logged, each correction that is added to it, and the sum that the
 * filters get. With an almanac, each filter models the atmosphere itself, so there is no such sum.
 */
export function PseudorangeSection({ replay, epoch }: EpochProps): ReactElement | null {
  const [isOpen, setIsOpen] = useState(false);
  const rover = roverOf(replay.run);
  if (!rover || rover.orbits.kind === 'almanac') return null;
  // While it is closed, a seek has none of its rows to lay out.
  return (
    <section>
      <details open={isOpen} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
        <summary>Corrections of a pseudorange</summary>
        {isOpen && <CorrectionTable rover={rover} epoch={epoch} />}
      </details>
    </section>
  );
}

function CorrectionTable({ rover, epoch }: { rover: Receiver; epoch: number }): ReactElement {
  const [chosenSignal, setChosenSignal] = useState<string>();
  const { firstOfEpoch, signal, pseudorangeM } = rover.observations;
  const length = firstOfEpoch[epoch + 1] - firstOfEpoch[epoch];
  const choices = Array.from({ length }, (_, i) => {
    const row = firstOfEpoch[epoch] + i;
    const { satellite, code } = rover.signals[signal[row]];
    return { row, name: `${satellite} ${code}` };
  });
  const chosen = choices.find(({ name }) => name === chosenSignal) ?? choices.at(0);
  if (!chosen) return <p className="muted">No satellite is tracked at this epoch.</p>;

  const terms = CORRECTION_TERMS.flatMap((term) => {
    const valuesM = rover.corrections.pseudorangeM[term];
    return valuesM ? { label: TERM_LABELS[term], valueM: valuesM[chosen.row] } : [];
  });
  const loggedM = pseudorangeM[chosen.row];
  const correctedM = terms.reduce((sumM, { valueM }) => sumM + valueM, loggedM);
  const lines = [
    { label: 'As logged', valueM: loggedM },
    ...terms,
    { label: 'Corrected', valueM: correctedM },
  ];
  return (
    <>
      <p className="heading-with-choice">
        Signal
        <select
          className="field"
          aria-label="Whose pseudorange"
          value={chosen.name}
          onChange={({ target }) => setChosenSignal(target.value)}
        >
          {choices.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </p>
      <table className="corrections" aria-label="Corrections">
        <tbody>
          {lines.map(({ label, valueM }) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              <td>{fixed(valueM, DECIMALS)} m</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
