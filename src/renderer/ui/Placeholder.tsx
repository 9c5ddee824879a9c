import type { ReactElement, ReactNode } from 'react';

interface PlaceholderProps {
  title?: string;
  children?: ReactNode;
}

/** Stands in for content that is missing, loading or failed. */
export function Placeholder({ title, children }: PlaceholderProps): ReactElement {
  return (
    <div className="fill placeholder" role="status">
      {title && <strong>{title}</strong>}
      {children}
    </div>
  );
}
