import type { ReactElement } from 'react';

const SHORT_FORMAT = new Intl.DateTimeFormat(undefined, {
  month: 'short',
  day: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  hourCycle: 'h23',
});

export function Timestamp({ iso }: { iso: string }): ReactElement {
  const date = new Date(iso);
  return (
    <time dateTime={iso} title={date.toLocaleString()}>
      {SHORT_FORMAT.format(date)}
    </time>
  );
}
