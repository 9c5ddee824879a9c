// The table of hard flights in docs/filters.md. index.js bundles this file.
import { fly, randomFlight } from '../../test/support/randomFlights';

const SEEDS = Array.from({ length: 200 }, (_, i) => 10_001 + i);

const sum = (values) => values.reduce((total, each) => total + each, 0);
const rms = (values) => Math.sqrt(sum(values.map((each) => each * each)) / values.length);

const rows = ['imm', 'smoother'].map((filter) => ({
  filter,
  ratios: [],
  rejected: 0,
  diverged: 0,
  inside: { sixTracked: [], outage: [] },
}));
for (const seed of SEEDS) {
  const { epochs, tracked, solutions } = fly(randomFlight(seed, 'present-day'));
  const [leastSquares, ...ours] = solutions;
  const sixTracked = epochs.filter((k) => tracked[k] >= 6);
  const outage = epochs.filter((k) => tracked[k] === 0);
  ours.forEach(({ lengthsM, isInsideEllipse, rejections, divergence }, i) => {
    const row = rows[i];
    if (sixTracked.length > 0) {
      row.ratios.push(rms(lengthsM(sixTracked)) / rms(leastSquares.lengthsM(sixTracked)));
    }
    row.rejected += rejections;
    row.diverged += Number(divergence !== null);
    row.inside.sixTracked.push(...sixTracked.map(isInsideEllipse));
    row.inside.outage.push(...outage.map(isInsideEllipse));
  });
}

const percent = (flags) => `${((100 * sum(flags)) / flags.length).toFixed(1)} %`;
for (const { filter, ratios, rejected, diverged, inside } of rows) {
  ratios.sort((a, b) => a - b);
  const [median, worst] = [ratios[ratios.length >> 1], ratios.at(-1)];
  console.log(`${filter}, on ${SEEDS.length} flights: ${rejected} rejected, ${diverged} diverged`);
  console.log(
    `  error over that of least-squares: median ${median.toFixed(2)}, worst ${worst.toFixed(2)}`,
  );
  console.log(
    `  inside its ellipse: ${percent(inside.sixTracked)}; in outages ${percent(inside.outage)}`,
  );
}
