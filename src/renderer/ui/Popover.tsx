import type { LucideIcon } from 'lucide-react';
import { useId, type ReactElement, type ReactNode } from 'react';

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
