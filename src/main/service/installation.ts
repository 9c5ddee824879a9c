import { join } from 'node:path';
import { PreferencesFile } from '../archive/preferencesFile';
import { ArchiveClient, archiveInThisThread, archiveThreads } from '../jobs/archiveClient';
import { ArchiveSession } from '../jobs/archiveSession';
import type { WORK } from '../jobs/work';
import { inThisThread, WorkerPool } from '../jobs/workerPool';
import { Backend } from './backend';
import { Service } from './service';

/** Where the built parts of the app are. */
export interface Installation {
  packageDirectory: string;
  workerFile: string;
  archiveWorkerFile: string;
  requestWorkerFile: string;
  rendererDirectory: string;
}

/** More than a user asks for at once. They start only as they are needed. */
const SPARE_THREADS = 8;

/** `entryDirectory` is out/main, which only an entry file can tell. An installer unpacks it from the asar. */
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

/** Opens the service for the server and the window. All that could take long is done in other threads. */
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

/** Opens the service for a command. It has nothing else to do, so threads would only delay its start. */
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
