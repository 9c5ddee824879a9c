import { X } from 'lucide-react';
import { useEffect, type ReactElement } from 'react';
import { showNotice, useNotice } from '../state/notices';
import { IconButton } from '../ui/IconButton';

const SHOWN_MS = 12_000;

/** A failure stays until it is dismissed. */
export function NoticeBar(): ReactElement | null {
  const { notice } = useNotice();
  useEffect(() => {
    if (!notice || notice.isFailure || notice.isLasting) return undefined;
    const timer = setTimeout(() => showNotice(null), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [notice]);

  if (!notice) return null;
  return (
    <div
      className={notice.isFailure ? 'notice failure' : 'notice'}
      role={notice.isFailure ? 'alert' : 'status'}
    >
      {notice.text}
      {notice.undo && (
        <button className="button" onClick={notice.undo}>
          Undo
        </button>
      )}
      <IconButton icon={X} label="Dismiss" onClick={() => showNotice(null)} />
    </div>
  );
}
