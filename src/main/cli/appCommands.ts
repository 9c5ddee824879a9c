import * as z from 'zod';
import type { CommandContext } from './context';
import { launchElectron, STOP_SIGNALS } from './electronLauncher';
import { numberOption } from './options';

interface ServeFlags {
  port?: number;
  open: boolean;
}

const portSchema = z.int({ error: 'must be a whole number from 0 to 65535' }).min(0).max(65_535);

export function addServeCommand(context: CommandContext): void {
  context.program
    .command('serve')
    .description('serve the app to a browser, and print its URL')
    .option(
      '--port <N>',
      'the port on 127.0.0.1 (default: any free one)',
      numberOption('--port', portSchema),
    )
    .option('--no-open', 'do not open a browser')
    .action((flags: ServeFlags) => serve(context, flags));
}

/** Opens the Electron window if that is possible, and otherwise the browser. */
export async function openApp(context: CommandContext, files: string[]): Promise<void> {
  // A wrong archive is bad input, to be reported here and not in a dialog.
  await context.withService((service) => service.maintenance.checkArchive());
  const environment = { ...process.env, PELORUS_ARCHIVE: context.archiveFile };
  const result = await launchElectron(context.installation.packageDirectory, environment, files);
  if ('obstacle' in result) {
    console.error(`${result.obstacle}, so Pelorus opens in your browser.`);
    if (result.remedy) console.error(result.remedy);
    await serve(context, { open: true }, files);
  } else if (result.exitCode !== 0) {
    throw new Error('the window ended unexpectedly');
  }
}

async function serve(
  context: CommandContext,
  flags: ServeFlags,
  files: string[] = [],
): Promise<void> {
  // This is loaded late, so that the other commands start sooner.
  const { startServer } = await import('../http/server');
  const server = await startServer(context.installation, context.archiveFile, flags.port);
  server.service.offers.add(files);
  const interrupted = new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, resolve);
  });
  console.log(context.wantsJson ? JSON.stringify({ url: server.url }) : server.url);
  if (flags.open) await openBrowser(server.url);

  await interrupted;
  await server.close();
}

async function openBrowser(url: string): Promise<void> {
  const { default: open } = await import('open');
  await open(url).catch(() => console.error('No browser could be started; open the URL above.'));
}
