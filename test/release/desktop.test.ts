import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installationAround } from '../../src/main/service/installation';
import { INSTALLATION, scratchPaths } from '../support/app';
import { expectWorking, FUSE_WIRE, succeed, writeEmptyElectron } from '../support/installed';

const scratch = scratchPaths();
const cwd = INSTALLATION.packageDirectory;

test.skipIf(process.platform === 'win32')(
  'packed around an empty Electron, the app has all that it needs outside its asar',
  async () => {
    const [electron, output] = [scratch('electron'), scratch('dist')];
    writeEmptyElectron(electron);
    const settings = [`-c.electronDist=${electron}`, `-c.directories.output=${output}`];
    succeed('electron-builder', ['--linux', '--x64', '--dir', ...settings], { cwd });

    // Of Electron's defaults only --inspect is left on, and the app loads from its asar alone.
    const program = readFileSync(join(output, 'linux-unpacked', 'pelorus'), 'latin1');
    expect(program).toBe(`${FUSE_WIRE}00010100`);

    const asar = join(output, 'linux-unpacked', 'resources', 'app.asar');
    const { workerFile, packageDirectory } = installationAround(join(asar, 'out', 'main'));
    expect(packageDirectory).toBe(`${asar}.unpacked`);
    expect(existsSync(join(packageDirectory, 'node_modules', 'node'))).toBe(false);
    await expectWorking([process.execPath, join(workerFile, '..', 'cli.js')], scratch());
  },
);
