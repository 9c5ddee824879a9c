#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// better-sqlite3 needs this version of Node-API, and crashes the process on an older one.
const NODE_API_NEEDED = 10;
const entry = new URL('../out/main/cli.js', import.meta.url);

function fail(message) {
  console.error(`pelorus: ${message}`);
  process.exit(1);
}

/** The Node 24 that the optional `node` package installs. */
function bundledNode() {
  try {
    const require = module.createRequire(import.meta.url);
    const manifest = require.resolve('node/package.json');
    const binary = join(dirname(manifest), require(manifest).bin.node);
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

function runUnder(node) {
  const child = spawn(node, [fileURLToPath(entry), ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      // On Windows the console tells the child itself, and `kill` would end it by force.
      if (process.platform !== 'win32') child.kill(signal);
    });
  }
  child.on('error', (error) => fail(`cannot start ${node}: ${error.message}`));
  child.on('exit', (code) => process.exit(code ?? 1));
}

if (!existsSync(entry)) fail('it is not built yet; run "npm run build"');
if (Number(process.versions.napi) >= NODE_API_NEEDED) {
  module.enableCompileCache();
  await import(entry);
} else {
  runUnder(bundledNode() ?? fail(`Node ${process.versions.node} is too old; install Node 24`));
}
