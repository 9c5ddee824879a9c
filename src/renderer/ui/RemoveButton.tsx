import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from './IconButton';

interface RemoveButtonProps {
  /** It names what is removed, such as "waypoint 3". */
  subject: string;
  onRemove: () => void;
}

/** Removes a row of a list. A double click removes one row, although the next slides under the pointer. */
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
