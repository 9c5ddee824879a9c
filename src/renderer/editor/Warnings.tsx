import type { ReactElement } from 'react';
import type { DraftProps } from './draft';

/** The warnings about one field. */
export function Warnings({
  warnings,
  path,
}: Pick<DraftProps, 'warnings'> & { path: string }): ReactElement[] {
  return warnings
    .filter((warning) => warning.path === path)
    .map(({ message }) => (
      <span key={message} className="editor-warning warning">
        {message}
      </span>
    ));
}
