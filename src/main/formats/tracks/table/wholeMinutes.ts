import type { RawFix, ReadContext } from '../context';

const MINUTE_MS = 60_000;

/** A spreadsheet saves times without their seconds. The rows of each minute are then spread over it. */
export function spreadOverMinutes(fixes: RawFix[], context: ReadContext): void {
  if (!fixes.every(({ utcMs }) => utcMs % MINUTE_MS === 0)) return;
  const minutes = [...Map.groupBy(fixes, ({ utcMs }) => utcMs).values()];
  if (minutes.length < 2 || minutes.length > fixes.length / 2) return;

  const last = minutes.length - 1;
  minutes.forEach((rows, minute) => {
    // The first and the last minute are not whole, and take the pace of the one beside them.
    const beside = minute === 0 ? minutes[1] : minutes[minute - 1];
    const slots =
      minute === 0 || minute === last ? Math.max(rows.length, beside.length) : rows.length;
    const firstSlot = minute === 0 ? slots - rows.length : 0;
    rows.forEach((fix, i) => (fix.utcMs += Math.round((MINUTE_MS * (firstSlot + i)) / slots)));
  });
  context.warnings.push(
    'The times have lost their seconds, so the rows of each minute were spread evenly over it.',
  );
}
