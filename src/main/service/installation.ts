import { join } from 'node:path';
import { Archive } from '../archive/archive';
import { PreferencesFile } from '../archive/preferencesFile';
import { WorkerPool } from '../jobs/workerPool';
import { Service } from './service';

/** Where the built parts of the app are. */
export interface Installation {
  packageDirectory: string;
  workerFile: string;
  rendererDirectory: string;
}

/** `entryDirectory` is out/main, which only an entry file can tell. An installer unpacks it from the asar. */
export function installationAround(entryDirectory: string): Installation {
  const mainDirectory = entryDirectory.replace(/app\.asar(?=[/\\]out[/\\]main$)/, '$&.unpacked');
  return {
    packageDirectory: join(mainDirectory, '..', '..'),
    workerFile: join(mainDirectory, 'worker.js'),
    rendererDirectory: join(mainDirectory, '..', 'renderer'),
  };
}

export function openService(installation: Installation, archiveFile: string): Service {
  const preferences = new PreferencesFile(`${archiveFile}.preferences.json`);
  return new Service(
    new Archive(archiveFile),
    new WorkerPool(installation.workerFile),
    preferences,
  );
}
