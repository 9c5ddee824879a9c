/** Electron's entry. */
import { archivePath } from './archive/location';
import { runShell } from './desktop/shell';
import { startServer } from './http/server';
import { installationAround } from './service/installation';

const installation = installationAround(import.meta.dirname);
const archiveFile = archivePath();

// Not awaited: Electron becomes ready only after this module has finished loading.
void runShell(archiveFile, () => startServer(installation, archiveFile), process.platform);
