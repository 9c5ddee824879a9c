/** A track can be a solution of a run only if their spans of UTC overlap. */
import type { TrackReport } from '@shared/fileReport';
import type { RunSummary } from '@shared/run/summary';
import { startMsOf, utcDate, utcText } from '@shared/time/utc';

type UtcSpan = readonly [startMs: number, endMs: number];

function runSpanOf(run: RunSummary): UtcSpan {
  return [startMsOf(run), startMsOf(run) + 1000 * run.durationS];
}

/** Gives the span of the track that is chosen, or else of each one. A route has no times, and so none. */
function trackSpansOf({ tracks, preview }: TrackReport): UtcSpan[] {
  return (preview ? [tracks[preview.track]] : tracks).flatMap(({ first, last }) =>
    first.time && last.time ? [[Date.parse(first.time), Date.parse(last.time)] as const] : [],
  );
}

export function overlapsRun(report: TrackReport, run: RunSummary): boolean {
  const [runStartMs, runEndMs] = runSpanOf(run);
  return trackSpansOf(report).some(
    ([startMs, endMs]) => startMs <= runEndMs && endMs >= runStartMs,
  );
}

function spanText([startMs, endMs]: UtcSpan): string {
  const endText = utcText(endMs);
  const isOneDay = utcDate(startMs) === utcDate(endMs);
  return `${utcText(startMs).replace(' UTC', '')} to ${isOneDay ? endText.slice(11) : endText}`;
}

/** Gives the span of the file and that of the run, or says which of them has none. */
export function describeSpans(report: TrackReport, run: RunSummary): string {
  const spans = trackSpansOf(report);
  if (spans.length === 0) return 'The file has no times.';
  const starts = spans.map(([startMs]) => startMs);
  const ends = spans.map(([, endMs]) => endMs);
  const ofFile = `The file spans ${spanText([Math.min(...starts), Math.max(...ends)])}`;
  const runSpan = spanText(runSpanOf(run));
  return run.startUtc === undefined
    ? `${ofFile}. Run ${run.id} has no date, and is exported as ${runSpan}.`
    : `${ofFile}, and run ${run.id} spans ${runSpan}.`;
}
