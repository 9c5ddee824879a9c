import { join } from 'node:path';
import { PreferencesFile } from '../archive/preferencesFile';
import { ArchiveClient, archiveInThisThread, archiveThreads } from '../jobs/archiveClient';
import { ArchiveSession } from '../jobs/archiveSession';
import type { WORK } from '../jobs/work';
import { inThisThread, WorkerPool } from '../jobs/workerPool';
import { Backend } from './backend';
import { Service } from './service';

/** These are the paths of the built parts of the app. */
export interface Installation {
  packageDirectory: string;
  workerFile: string;
  archiveWorkerFile: string;
  requestWorkerFile: string;
  rendererDirectory: string;
}

/** This is more tasks than a user starts at once. A thread starts only when it is needed. */
const SPARE_THREADS = 8;

/**
 * `entryDirectory` is out/main, whose path only an entry file knows. A packaged app has a copy of that
 * folder outside its asar archive, and worker threads are started from the copy.
 */
export function installationAround(entryDirectory: string): Installation {
  const mainDirectory = entryDirectory.replace(/app\.asar(?=[/\\]out[/\\]main$)/, '$&.unpacked');
  return {
    packageDirectory: join(mainDirectory, '..', '..'),
    workerFile: join(mainDirectory, 'worker.js'),
    archiveWorkerFile: join(mainDirectory, 'archiveWorker.js'),
    requestWorkerFile: join(mainDirectory, 'requestWorker.js'),
    rendererDirectory: join(mainDirectory, '..', 'renderer'),
  };
}

/**
 * Opens the service for the server and the window. All that could take long is done in other
 * threads.
 */
export function openService(installation: Installation, archiveFile: string): Service {
  const { workerFile, archiveWorkerFile } = installation;
  const archive = new ArchiveClient(archiveThreads(archiveWorkerFile), archiveFile);
  const runs = new WorkerPool<typeof WORK>(workerFile);
  const workers = {
    workerFile,
    runs,
    solves: runs,
    experiments: new WorkerPool<typeof WORK>(workerFile, { threads: SPARE_THREADS }),
    files: new WorkerPool<typeof WORK>(workerFile, { threads: SPARE_THREADS }),
  };
  return new Service(new Backend(archive, workers, true), new PreferencesFile(archiveFile));
}

/**
 * Opens the service for a command. It has nothing else to do, so threads would only delay its
 * start.
 */
export function openCommandService({ workerFile }: Installation, archiveFile: string): Service {
  const archive = new ArchiveClient(archiveInThisThread(new ArchiveSession()), archiveFile);
  const here = inThisThread(async () => (await import('../jobs/work')).WORK);
  const workers = {
    workerFile,
    runs: new WorkerPool<typeof WORK>(workerFile),
    solves: here,
    experiments: here,
    files: here,
  };
  const backend = new Backend(archive, workers, process.stderr.isTTY);
  return new Service(backend, new PreferencesFile(archiveFile));
}
