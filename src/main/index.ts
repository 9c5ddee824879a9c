/** Electron's entry. */
import { archivePath } from './archive/location';
import { runShell } from './desktop/shell';
import { startServer } from './http/server';
import { installationAround } from './service/installation';

const installation = installationAround(import.meta.dirname);

// Not awaited: Electron becomes ready only after this module has finished loading.
void runShell(() => startServer(installation, archivePath()), process.platform);
