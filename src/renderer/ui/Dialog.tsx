import {
  useEffect,
  useId,
  useRef,
  useState,
  type ReactElement,
  type ReactNode,
  type SyntheticEvent,
} from 'react';

interface DialogProps {
  title: string;
  className?: string;
  /** Escape then asks first. */
  hasChanges?: boolean;
  /** Escape was pressed. */
  onDismiss: () => void;
  children: ReactNode;
}

/** Modal for as long as it is mounted. */
export function Dialog({
  title,
  className = '',
  hasChanges,
  onDismiss,
  children,
}: DialogProps): ReactElement {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const [isWarning, setIsWarning] = useState(false);
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    return () => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);

  const onCancel = (event: SyntheticEvent): void => {
    if (!hasChanges || isWarning) return;
    event.preventDefault();
    setIsWarning(true);
  };
  return (
    <dialog
      ref={dialog}
      className={`dialog ${className}`}
      aria-labelledby={titleId}
      onFocus={() => setIsWarning(false)}
      onInput={() => setIsWarning(false)}
      onCancel={onCancel}
      onClose={onDismiss}
    >
      <h2 id={titleId}>{title}</h2>
      {children}
      <Problem text={isWarning ? 'Press Esc again to discard your changes.' : null} />
    </dialog>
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
  return (
    <footer>
      <div className="dialog-extras">{extras}</div>
      <button type="button" className="button" onClick={onClose}>
        {action ? 'Cancel' : 'Close'}
      </button>
      {action}
    </footer>
  );
}
