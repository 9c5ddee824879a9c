import { X, type LucideIcon } from 'lucide-react';
import { useId, type MouseEvent, type ReactElement, type ReactNode } from 'react';

interface IconButtonProps {
  icon: LucideIcon;
  label: string;
  shortcut?: string;
  isPrimary?: boolean;
  isPressed?: boolean;
  onClick: (event: MouseEvent) => void;
}

export function IconButton(props: IconButtonProps): ReactElement {
  const { icon: Icon, label, shortcut, isPrimary, isPressed, onClick } = props;
  return (
    <button
      type="button"
      className={isPrimary ? 'icon-button primary' : 'icon-button'}
      aria-label={label}
      aria-pressed={isPressed}
      title={shortcut ? `${label} (${shortcut})` : label}
      onClick={onClick}
    >
      <Icon size={15} aria-hidden />
    </button>
  );
}

interface RemoveButtonProps {
  /** It names what is removed, such as "waypoint 3". */
  subject: string;
  onRemove: () => void;
}

/**
 * Removes a row of a list. A double click removes one row, although the next slides under the
 * pointer.
 */
export function RemoveButton({ subject, onRemove }: RemoveButtonProps): ReactElement {
  return (
    <IconButton
      icon={X}
      label={`Remove ${subject}`}
      onClick={({ detail: clicks }) => {
        if (clicks < 2) onRemove();
      }}
    />
  );
}

interface PopoverProps {
  icon: LucideIcon;
  label: string;
  /** It is written on the button, beside the icon. */
  caption?: string;
  children: ReactNode;
}

export function Popover({ icon: Icon, label, caption, children }: PopoverProps): ReactElement {
  const id = useId();
  return (
    <>
      <button
        type="button"
        className={caption ? 'button' : 'icon-button'}
        popoverTarget={id}
        aria-label={caption && !label.includes(caption) ? `${caption}: ${label}` : label}
        title={label}
      >
        <Icon size={15} aria-hidden />
        {caption}
      </button>
      <div id={id} className="popover" popover="auto" role="group" aria-label={label}>
        {children}
      </div>
    </>
  );
}
