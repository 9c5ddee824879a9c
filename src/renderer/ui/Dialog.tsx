import { createContext, use, useId, useState, type ReactElement, type ReactNode } from 'react';
import { DiscardQuestion } from './DiscardQuestion';
import { useUnsavedChanges } from './unsavedChanges';
import { useModal } from './useModal';

/** Does what would discard the dialog's changes: at once if there are none, or else once the user agrees. */
type AskFirst = (discard: () => void, loss?: string) => void;

const WHOLE_DRAFT = 'What you typed, chose or opened in this dialog will be lost.';

const AskFirstContext = createContext<AskFirst>((discard) => discard());

/** For a control inside a dialog. */
export function useAskFirst(): AskFirst {
  return use(AskFirstContext);
}

interface DialogProps {
  title: string;
  className?: string;
  /** It holds something that was typed, chosen or opened. Esc, Cancel and a reload then ask first. */
  hasChanges?: boolean;
  /** Esc was pressed, and any changes may go. */
  onDismiss: () => void;
  children: ReactNode;
}

/** Modal for as long as it is mounted. */
export function Dialog({
  title,
  className = '',
  hasChanges = false,
  onDismiss,
  children,
}: DialogProps): ReactElement {
  const titleId = useId();
  const [question, setQuestion] = useState<{ discard: () => void; loss: string } | null>(null);
  const askFirst: AskFirst = (discard, loss = WHOLE_DRAFT) => {
    if (hasChanges) setQuestion({ discard, loss });
    else discard();
  };
  const dialog = useModal(() => askFirst(onDismiss));
  useUnsavedChanges(hasChanges);

  return (
    <>
      <dialog ref={dialog} className={`dialog ${className}`} aria-labelledby={titleId}>
        <h2 id={titleId}>{title}</h2>
        <AskFirstContext value={askFirst}>{children}</AskFirstContext>
      </dialog>
      {question && (
        <DiscardQuestion
          loss={question.loss}
          onKeep={() => setQuestion(null)}
          onDiscard={() => {
            setQuestion(null);
            question.discard();
          }}
        />
      )}
    </>
  );
}

/** Why a dialog cannot go on, if there is a reason. */
export function Problem({ text }: { text: string | null }): ReactElement | null {
  if (!text) return null;
  return (
    <p className="problem" role="alert">
      {text}
    </p>
  );
}

interface FooterProps {
  onClose: () => void;
  /** More buttons, at the left. */
  extras?: ReactNode;
  /** The button that does the dialog's work. With one, closing reads as cancelling. */
  action?: ReactNode;
}

export function Footer({ onClose, extras, action }: FooterProps): ReactElement {
  const askFirst = useAskFirst();
  return (
    <footer>
      <div className="dialog-extras">{extras}</div>
      <button type="button" className="button" onClick={() => askFirst(onClose)}>
        {action ? 'Cancel' : 'Close'}
      </button>
      {action}
    </footer>
  );
}
