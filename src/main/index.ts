/** Electron starts from this file, which the build makes an entry point. */
import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { archivePath } from './archive/files';
import { runShell } from './desktop/shell';
import { startServer } from './http/server';
import { installationAround } from './service/installation';

const installation = installationAround(import.meta.dirname);
const archiveFile = archivePath();
// The other arguments are Electron's switches and the app's own folder.
const files = process.argv
  .slice(1)
  // A Linux desktop may name a file by its URL.
  .map((each) => (each.startsWith('file:///') ? fileURLToPath(each) : each))
  .filter((each) => existsSync(each) && statSync(each).isFile())
  .map((each) => resolve(each));

// This is not awaited, since Electron becomes ready only after this module has finished loading.
void runShell(archiveFile, () => startServer(installation, archiveFile), process.platform, files);
