// Builds after an install in a clone, before packing, and for an install from a git URL.
import { execSync } from 'node:child_process';
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { npm, QUIETLY } from './npm.js';

/**
 * npm prepares a git URL by `npm install` in a temporary clone. Within a global install that one is
 * global too: it installs no tools, and replaces the half-installed package and its dependencies with a
 * link to the clone, which is then deleted. This puts back a real folder, for npm to unpack into.
 */
function replaceLinkToClone() {
  const { name, dependencies, optionalDependencies, allowScripts } = JSON.parse(
    readFileSync('package.json', 'utf8'),
  );
  const folder = join(execSync('npm root --global', { encoding: 'utf8' }).trim(), name);
  const isLink = lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || realpathSync(folder) !== realpathSync('.')) return;
  unlinkSync(folder);
  mkdirSync(folder);
  const manifest = { name, dependencies, optionalDependencies, allowScripts };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  npm(`install --prefix . --no-package-lock ${QUIETLY}`, folder);
}

// `npm ci` would delete the Node in node_modules, if that is what runs this, and Windows refuses that.
const install = existsSync('node_modules/node') ? 'install --no-save' : 'ci';
// Either command runs this script again, which then builds.
if (existsSync('node_modules/electron-vite')) npm('run --silent --ignore-scripts build');
else npm(`${install} --prefix . --include=dev ${QUIETLY}`);

const {
  npm_config_global: global,
  npm_config_location: location,
  _PACOTE_NO_PREPARE_: gitUrls,
} = process.env;
if (gitUrls && (global === 'true' || location === 'global')) replaceLinkToClone();
