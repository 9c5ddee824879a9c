import type { ReactElement, ReactNode } from 'react';

interface PlaceholderProps {
  title: string;
  children?: ReactNode;
}

/** Stands in for content that is missing, loading or failed. */
export function Placeholder({ title, children }: PlaceholderProps): ReactElement {
  return (
    <div className="placeholder" role="status">
      <strong>{title}</strong>
      {children}
    </div>
  );
}
