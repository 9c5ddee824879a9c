import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { showNotice, useWorkspace } from './state/workspace';
import { IconButton } from './ui/IconButton';

export function NoticeBar(): ReactElement | null {
  const notice = useWorkspace((workspace) => workspace.notice);
  if (notice === null) return null;
  return (
    <div className="notice" role="alert">
      {notice}
      <IconButton icon={X} label="Dismiss" onClick={() => showNotice(null)} />
    </div>
  );
}
