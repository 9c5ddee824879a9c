import { Download } from 'lucide-react';
import type { MouseEvent, ReactElement } from 'react';
import type { Progress } from '@shared/api';
import { messageOf, NotFoundError } from '@shared/errors';
import { api } from '../api/client';
import { closeDialog } from '../state/dialogs';
import { Footer, Problem } from '../ui/Dialog';
import { saveFile } from '../ui/files';
import { askBeforeLeaving } from '../ui/useDraft';
import { describeOutcome, noteJob, pageJobs, fileSize, type WindowJob } from './jobs';
import { JobProgress } from './JobsPopover';
import type { JobControl } from './useJob';

interface ExportChoice {
  format: string;
  description: string;
  url: string;
}

interface ExportLinksProps {
  /** It names what is exported, such as "run 3". */
  subject: string;
  choices: ExportChoice[];
  control: JobControl;
}

export function ExportLinks({ subject, choices, control }: ExportLinksProps): ReactElement {
  const onClick = (event: MouseEvent, { format, url }: ExportChoice): void => {
    event.preventDefault();
    // A double click asks for one file.
    if (event.detail > 1) return;
    control.start(Promise.resolve(startExport(`Export of ${subject} (${format})`, url)));
  };
  return (
    <ul className="action-list">
      {choices.map((choice) => (
        <li key={choice.format}>
          {choice.description}
          <a
            className="button export-link"
            href={choice.url}
            download
            onClick={(event) => onClick(event, choice)}
          >
            <Download size={14} aria-hidden />
            {choice.format}
          </a>
        </li>
      ))}
    </ul>
  );
}

/** Says how the latest export is going, or how it ended. Closing the dialog leaves it running. */
export function ExportFooter({ control }: { control: JobControl }): ReactElement {
  const { job, progress, failure, cancel } = control;
  const status = progress ? (
    <>
      <JobProgress {...progress} />
      <button type="button" className="button" onClick={cancel}>
        Cancel
      </button>
    </>
  ) : (
    <p className="muted" role="status">
      {job && !failure && describeOutcome(job)}
    </p>
  );
  return (
    <>
      <Problem text={failure && `The export failed: ${failure}`} />
      <Footer onClose={closeDialog} extras={status} />
    </>
  );
}

const PROGRESS_INTERVAL_MS = 100;

let lastId = 0;

/**
 * A plain link would leave a failure to the browser's list of downloads, so the page fetches an
 * export.
 */
function startExport(title: string, url: string): WindowJob {
  const facts = { id: --lastId, title, startedAt: new Date().toISOString() };
  const running = (progress: Progress): WindowJob => ({
    ...facts,
    endedAt: null,
    status: 'running',
    progress,
  });
  const controller = new AbortController();
  const { signal } = controller;
  // Unlike the server's jobs, this one would end with the page.
  const stopAsking = askBeforeLeaving();
  pageJobs.set(facts.id, controller);

  const finish = async (): Promise<WindowJob> => {
    try {
      const file = await fetchFile(url, signal, (progress) => noteJob(running(progress)));
      saveFile(file.name, file);
      const saved = { name: file.name, bytes: file.size };
      return { ...facts, endedAt: new Date().toISOString(), status: 'done', file: saved };
    } catch (error) {
      const ended = { ...facts, endedAt: new Date().toISOString() };
      if (signal.aborted) return { ...ended, status: 'cancelled' };
      return { ...ended, status: 'failed', message: messageOf(error) };
    } finally {
      stopAsking();
      pageJobs.delete(facts.id);
    }
  };
  void finish().then(noteJob);
  return running({ fraction: 0, stage: 'Writing the file' });
}

/**
 * The bytes stream into a Blob, which the browser moves to disk as it grows, and never into the
 * page's heap.
 */
async function fetchFile(
  url: string,
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<File> {
  const { headers, body } = await api.fetchExport(url, signal).catch((error: unknown) => {
    throw error instanceof NotFoundError
      ? new Error('it has been deleted from the archive')
      : error;
  });

  const totalBytes = Number(headers.get('Content-Length') ?? Infinity);
  let receivedBytes = 0;
  let reportedAtMs = -Infinity;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      output.enqueue(chunk);
      receivedBytes += chunk.length;
      if (performance.now() - reportedAtMs < PROGRESS_INTERVAL_MS) return;
      reportedAtMs = performance.now();
      onProgress({
        fraction: receivedBytes / totalBytes,
        stage: `Received ${fileSize(receivedBytes)}`,
      });
    },
  });
  const content = await new Response(body?.pipeThrough(counter)).blob().catch(() => {
    throw new Error(
      `it broke off after ${fileSize(receivedBytes)}, as Pelorus stopped or the disk is full`,
    );
  });
  const name = /filename="([^"]+)"/.exec(headers.get('Content-Disposition') ?? '')?.[1];
  return new File([content], name ?? 'export', { type: headers.get('Content-Type') ?? '' });
}
