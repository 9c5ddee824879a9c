// The filters inside one process. index.js bundles this file, as the app's own code is bundled.
import { computeRun } from '../../src/main/analysis/computeRun';
import { solverFor } from '../../src/main/filters/solve';
import { simulate } from '../../src/main/sim/simulate';
import { denseFilter } from '../../test/support/denseFilter';
import { inputOf } from '../../test/support/filters';
import { study } from '../../test/support/scenarios';
import { percentile, REPEATS, tenfoldAssignments, timeMs } from './support.js';

const WARM_UPS = 3;
const FILTERS = ['case-21', 'case-5', 'case-9', 'case-14', 'least-squares', 'imm', 'smoother'];
const DENSE_CASE_21 = { qa: 0.01875, beta: 0.05, adaptive: { gamma: 0.707, sMax: 1000 } };

function timesMs(work) {
  return Array.from({ length: WARM_UPS + REPEATS }, () => timeMs(work)).slice(WARM_UPS);
}

const medianMs = (work) => percentile(timesMs(work), 0.5);

const wholeRun = (scenario) => computeRun({ scenario, filters: ['case-21'] }, () => {});

function compareWithDense() {
  const scenario = study();
  const simulation = simulate(scenario);
  const input = inputOf(simulation);
  // Each repeat has a new solver, or it would find imm's result in the cache.
  const solve = (filter) => solverFor(simulation.receivers[0], simulation.earth)(filter);
  const times = FILTERS.map((filter) => [filter, medianMs(() => solve(filter))]);
  times.push(['case-21 with simulation, DOP and measures', medianMs(() => wholeRun(scenario))]);
  // Its time varies twofold with the state of the collector, so it gets its best.
  const denseMs = Math.min(...timesMs(() => denseFilter(input, DENSE_CASE_21)));
  console.log(`the dense filter, at its fastest: ${denseMs.toFixed(0)} ms`);
  for (const [what, ms] of times) {
    console.log(`${what}: ${ms.toFixed(1)} ms, ${(denseMs / ms).toFixed(1)} times as fast`);
  }
}

/* global gc */
function heldBytes() {
  // Buffers are freed by the collection after the one that finds them.
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function costOf(scenario) {
  const ms = medianMs(() => wholeRun(scenario));
  const before = heldBytes();
  const { analysis, run } = wholeRun(scenario);
  const megabytes = (heldBytes() - before) / 1e6;
  const ending = run.solutions[0].divergence ? ', but it diverged' : '';
  console.log(
    `${analysis.epochs} epochs: ${ms.toFixed(0)} ms, ${megabytes.toFixed(2)} MB${ending}`,
  );
  return { ms, megabytes };
}

function compareLengths() {
  const short = costOf(study());
  const long = costOf(study(...tenfoldAssignments(study())));
  const ratio = (name) => (long[name] / short[name]).toFixed(1);
  console.log(`  ${ratio('ms')} times the time, and ${ratio('megabytes')} times the memory`);
}

compareWithDense();
compareLengths();
