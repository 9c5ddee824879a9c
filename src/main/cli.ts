/** The command line starts from this file, which the build makes an entry point. */
import { runCommandLine } from './cli/program';
import { installationAround } from './service/installation';

// A program such as `head` may close the pipe before all is written, which is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`pelorus: cannot write the output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? 0 : 1);
});

const installation = installationAround(import.meta.dirname);
process.exitCode = await runCommandLine(process.argv.slice(2), installation);
