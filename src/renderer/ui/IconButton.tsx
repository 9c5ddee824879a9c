import type { LucideIcon } from 'lucide-react';
import type { MouseEvent, ReactElement } from 'react';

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
