/** A plain link would leave a failure to the browser's list of downloads, so the page fetches an export. */
import type { Progress } from '@shared/api';
import { messageOf, NotFoundError } from '@shared/errors';
import { api } from '../api/client';
import { saveFile } from '../ui/files';
import { askBeforeLeaving } from '../ui/unsavedChanges';
import { noteJob, pageJobs } from './jobs';
import { fileSize, type WindowJob } from './outcome';

const PROGRESS_INTERVAL_MS = 100;

let lastId = 0;

export function startExport(title: string, url: string): WindowJob {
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

/** The bytes stream into a Blob, which the browser moves to disk as it grows, and never into the page's heap. */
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
