import { useId, type ReactElement } from 'react';
import { useModal } from './useModal';

interface DiscardQuestionProps {
  /** What would be lost, in a sentence. */
  loss: string;
  onKeep: () => void;
  onDiscard: () => void;
}

/** Esc and Enter both keep the changes, so that no repeated key discards them. */
export function DiscardQuestion({ loss, onKeep, onDiscard }: DiscardQuestionProps): ReactElement {
  const dialog = useModal(onKeep);
  const id = useId();
  return (
    <dialog
      ref={dialog}
      className="dialog question"
      role="alertdialog"
      aria-labelledby={`${id}-title`}
      aria-describedby={`${id}-loss`}
    >
      <h2 id={`${id}-title`}>Discard your changes?</h2>
      <p id={`${id}-loss`} className="muted">
        {loss}
      </p>
      <footer>
        <button type="button" className="button" onClick={onKeep}>
          Keep editing
        </button>
        <button type="button" className="button danger" onClick={onDiscard}>
          Discard
        </button>
      </footer>
    </dialog>
  );
}
