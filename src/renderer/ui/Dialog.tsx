import {
  createContext,
  use,
  useId,
  useState,
  useEffect,
  useEffectEvent,
  useRef,
  type ReactElement,
  type ReactNode,
  type RefObject,
} from 'react';
import { useUnsavedChanges } from './useDraft';

/**
 * Calls `discard` at once if the dialog has no changes, and otherwise once the user agrees to lose
 * them.
 */
type AskFirst = (discard: () => void, loss?: string) => void;

const WHOLE_DRAFT = 'What you typed, chose or opened in this dialog will be lost.';

const AskFirstContext = createContext<AskFirst>((discard) => discard());

/** Lets a control inside a dialog ask before it discards the dialog's changes. */
export function useAskFirst(): AskFirst {
  return use(AskFirstContext);
}

interface DialogProps {
  title: string;
  className?: string;
  /**
   * If the dialog holds something that was typed, chosen or opened, Esc, Cancel and a reload ask
   * first.
   */
  hasChanges?: boolean;
  /** It is called on Esc, once the user has agreed to lose any changes. */
  onDismiss: () => void;
  children: ReactNode;
}

/** The dialog is modal for as long as it is mounted. */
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

/** Shows why a dialog cannot go on, if there is a reason. */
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
  /** These are further buttons, which go at the left. */
  extras?: ReactNode;
  /** This is the button that does the dialog's work. If there is one, Close is labelled Cancel. */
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

interface DiscardQuestionProps {
  /** This sentence says what would be lost. */
  loss: string;
  onKeep: () => void;
  onDiscard: () => void;
}

/** Esc and Enter both keep the changes, so that no repeated key discards them. */
function DiscardQuestion({ loss, onKeep, onDiscard }: DiscardQuestionProps): ReactElement {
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

function isTopmost(dialog: HTMLDialogElement): boolean {
  return [...document.querySelectorAll('dialog:modal')].at(-1) === dialog;
}

/**
 * Keeps a <dialog> modal for as long as it is mounted, and leaves it to `onEscape` to close it.
 * The key itself is caught, because Chromium lets a page refuse only one `cancel` event in a row.
 */
function useModal(onEscape: () => void): RefObject<HTMLDialogElement | null> {
  const ref = useRef<HTMLDialogElement>(null);
  const escape = useEffectEvent(onEscape);
  useEffect(() => {
    const dialog = ref.current;
    if (!dialog) return undefined;
    const opener = document.activeElement;
    const listening = new AbortController();
    const { signal } = listening;

    const onKeyDown = (event: KeyboardEvent): void => {
      if (event.key !== 'Escape' || event.defaultPrevented || !isTopmost(dialog)) return;
      event.preventDefault();
      if (!event.repeat && !event.isComposing) escape();
    };
    // A browser has other ways to close a dialog, such as a phone's back gesture.
    const onClose = (): void => {
      if (dialog.open) return;
      dialog.showModal();
      escape();
    };
    // The focus falls to the body when a control is removed or disabled, so the document listens.
    document.addEventListener('keydown', onKeyDown, { signal });
    dialog.addEventListener('close', onClose, { signal });
    dialog.showModal();
    return () => {
      listening.abort();
      dialog.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return ref;
}
