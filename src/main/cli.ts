/** The command line's entry. */
import { runCommandLine } from './cli/program';
import { installationAround } from './service/installation';

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`pelorus: cannot write the output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? 0 : 1);
});

const installation = installationAround(import.meta.dirname);
process.exitCode = await runCommandLine(process.argv.slice(2), installation);
