import './notices.css';
import { X } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { useDialog } from '../state/dialogs';
import { dismissNotice, useNotice, type Notice } from '../state/notices';
import { IconButton } from '../ui/buttons';

const SHOWN_MS = 12_000;

const keys = new WeakMap<Notice, string>();

/** Each notice gets buttons of its own, so that a double click cannot press those of the next. */
function keyOf(notice: Notice): string {
  const key = keys.get(notice) ?? crypto.randomUUID();
  keys.set(notice, key);
  return key;
}

export function NoticeBar(): ReactElement {
  const { notice, announcements } = useNotice();
  const notices = notice ? [notice, ...announcements] : announcements;
  return (
    <div className="notices">
      {notices.map((each) => (
        <NoticeItem key={keyOf(each)} notice={each} />
      ))}
    </div>
  );
}

/** A failure stays until it is dismissed. The others wait while a dialog covers them. */
function NoticeItem({ notice }: { notice: Notice }): ReactElement {
  const { subject, text, isFailure, isLasting, action } = notice;
  const isCovered = useDialog(({ dialog }) => dialog !== null);
  const [isPointedAt, setIsPointedAt] = useState(false);
  const stays = [isFailure, isLasting, isCovered, isPointedAt].includes(true);
  useEffect(() => {
    if (stays) return undefined;
    const timer = setTimeout(() => dismissNotice(notice), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [notice, stays]);

  const act = (): void => {
    dismissNotice(notice);
    action?.perform();
  };
  return (
    <div
      role={isFailure ? 'alert' : 'status'}
      onPointerEnter={() => setIsPointedAt(true)}
      onPointerLeave={() => setIsPointedAt(false)}
    >
      <p>
        {subject && <strong>{subject} </strong>}
        {text}
      </p>
      {action && (
        <button className="button" onClick={act}>
          {action.label}
        </button>
      )}
      <IconButton icon={X} label="Dismiss" onClick={() => dismissNotice(notice)} />
    </div>
  );
}
