// Prints the table of filter against scenario in docs/filters.md. It takes some minutes.
// Name other seeds as in: npm run compare-filters -- 1-10
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pelorus } from './bench/support.js';

const [seeds = '1-100'] = process.argv.slice(2);
const FILTERS = ['case-21', 'imm', 'smoother'];
const MEASURES = {
  rssPositionErrorM: ['3-D RMS position error, m', 1],
  maxPositionErrorM: ['largest error, m', 0],
  rssVelocityErrorMps: ['3-D RMS velocity error, m/s', 2],
  positionErrorOverSigma: ['position error / σ', 2],
};

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

const folder = mkdtempSync(join(tmpdir(), 'pelorus-'));
const ask = (...args) => JSON.parse(pelorus(join(folder, 'archive.sqlite'), ...args, '--json'));
try {
  const headings = ['scenario', ...Object.values(MEASURES).map(([heading]) => heading), 'diverged'];
  printRow(headings);
  printRow(headings.map(() => '-'));
  for (const { name } of ask('scenarios')) {
    const flags = FILTERS.flatMap((filter) => ['--filter', filter]);
    const { solutions } = ask('montecarlo', name, '--seeds', seeds, ...flags);
    const cell = (textOf) => solutions.map(textOf).join(' / ');
    const medians = Object.entries(MEASURES).map(([measure, [, decimals]]) =>
      cell(({ measures }) => measures[measure].median?.toFixed(decimals) ?? 'diverged'),
    );
    printRow([`\`${name}\``, ...medians, cell(({ diverged }) => diverged)]);
  }
} finally {
  rmSync(folder, { recursive: true });
}
