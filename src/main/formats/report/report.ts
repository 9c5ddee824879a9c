import { counted, figures, seconds, sourceName } from '@shared/format';
import { bookmarkEvents, findEvents, inOrder, type RunEvent } from '@shared/view/events';
import { Explainer } from '@shared/insight/explain';
import { floorIndex } from '@shared/numbers';
import {
  figureColumns,
  MEASURE_LABELS,
  MEASURE_NAMES,
  measureColumns,
} from '@shared/view/measureTable';
import { factsOf, type Run } from '@shared/run/run';
import { ownSolutions, type ShownSolution } from '@shared/view/shownSolution';
import { POOR_GDOP, type OpenRun, type SolutionSummary } from '@shared/run/summary';
import { remarksOnRun } from '@shared/run/remarks';
import { utcText } from '@shared/time/utc';
import { buildPlots } from '@shared/series/catalog';
import { SOLUTION_COLORS, SOLUTION_PALETTE } from '@shared/view/colors';
import { fixReportsOf } from '../exports/fixReport';
import { geoidHeightM } from '../geoid';
import { Markup, markup } from '../markup';
import styles from './report.css?raw';
import { svgPlot } from './svgPlot';

const PLOTS = [
  'error-size',
  'error-north',
  'error-east',
  'error-down',
  'height',
  'speed',
  'dop',
  'elevation',
  'modes',
  'nis',
  'nees',
  'adaptation',
];

/** What tells the quality of real measurements, with or without a truth. */
const PLOTS_OF_REAL_RUNS = [
  'scatter-size',
  'scatter-north',
  'scatter-east',
  'scatter-down',
  'sigma',
  'ellipsoidal-height',
  'satellites',
  'range-residuals',
  'rate-residuals',
];

const SOLUTION_STYLES = SOLUTION_COLORS.map(
  (name, index) => `.${name} { color: ${SOLUTION_PALETTE.light[index]}; }\n`,
).join('');

/** One file that needs no script and no network. Without `filter`, it has every solution. */
export function writeReport(open: OpenRun, filter?: string): string {
  const { summary, run } = open;
  const solutions = ownSolutions(open).filter(
    ({ label }) => filter === undefined || label === filter,
  );
  const plotIds = run.observation ? [...PLOTS, ...PLOTS_OF_REAL_RUNS] : PLOTS;
  const plots = buildPlots(plotIds, { run, solutions, poorGdop: POOR_GDOP, geoid: geoidHeightM });
  const events = inOrder([
    ...findEvents(run, solutions, POOR_GDOP),
    ...bookmarkEvents(summary.bookmarks),
  ]);
  const start = summary.startUtc ? [`Time 0 is ${utcText(Date.parse(summary.startUtc))}.`] : [];
  const notes = run.scenario?.source?.notes ?? [];

  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${summary.name}</title>
<style>${new Markup(styles + SOLUTION_STYLES)}</style>
</head>
<body>
<main>
<h1>${summary.name}</h1>
<p class="muted">${factsLine(open)} ${summary.tags.length > 0 ? `Tags: ${summary.tags.join(', ')}` : ''}</p>
<p class="muted">${[...start, ...remarksOnRun(run), ...notes].join(' ')}</p>
<p class="notes">${summary.notes}</p>
${warningsList(run.observation?.notes ?? [])}
<h2>Poor geometry: GDOP over ${POOR_GDOP}</h2>
${explanations(open)}
<h2>Measures</h2>
${solutions.map((shown) => measuresTable(run, shown))}
<h2>Plots</h2>
${plots.map((plot) => svgPlot(plot, run.recording.timeS))}
<h2>Events</h2>
${table(['Event', 'At', 'From', 'To'], events.map(eventRow))}
<p class="muted">Made by Pelorus.${run.truth ? ' Errors are estimate minus truth.' : ''} Sea level is that of EGM96.</p>
</main>
</body>
</html>
`.text;
}

function factsLine({ summary, run }: OpenRun): string {
  const { scenario, seed, epochs, durationS, truthEpochs } = summary;
  const origin = run.observation ? scenario : `${scenario}, simulated with seed ${seed}`;
  const sky = `${counted(run.sky.satellites.length, 'satellite')} and a mask of ${factsOf(run).maskDeg}°`;
  const cover =
    truthEpochs && truthEpochs < epochs ? ` The truth covers ${truthEpochs} of the epochs.` : '';
  return `${origin}: ${counted(epochs, 'epoch')} over ${seconds(durationS)}, under ${sky}.${cover}`;
}

function warningsList(warnings: string[]): Markup | string {
  if (warnings.length === 0) return '';
  return markup`<h2>Warnings</h2><ul>${warnings.map((warning) => markup`<li>${warning}</li>`)}</ul>`;
}

function explanations({ summary, run }: OpenRun): Markup[] {
  if (summary.poorGeometry.length === 0) {
    return [markup`<p>The GDOP of the satellites in view never passes ${POOR_GDOP}.</p>`];
  }
  const explainer = new Explainer(run, POOR_GDOP);
  return summary.poorGeometry.map(({ startS, endS, worstS }) => {
    const { text } = explainer.explain(floorIndex(run.recording.timeS, worstS));
    return markup`<p><b>From ${seconds(startS)} to ${seconds(endS)}, worst at ${seconds(worstS)}.</b> ${text}</p>`;
  });
}

function measuresTable(run: Run, shown: ShownSolution): Markup {
  const solution = shown.summary;
  const { filter, divergedAtS, divergenceReason, epochsWithoutFix } = solution;
  const measures = run.observation ? figuresTable(solution) : phasesTable(solution);
  const ending =
    divergedAtS === null ? '' : `, diverged at ${seconds(divergedAtS)}: ${divergenceReason}`;
  const gaps = epochsWithoutFix ? `, with no fix at ${epochsWithoutFix} epochs` : '';
  return markup`<h3>${filter}${gaps}${ending}</h3>${measures}${coastingNote(run, shown)}${rejectionsNote(solution)}`;
}

function coastingNote(run: Run, { solution }: ShownSolution): Markup | string {
  const coasted = fixReportsOf(run, solution).filter(
    ({ type }, epoch) => type === 'none' && !Number.isNaN(solution.states.latRad[epoch]),
  );
  if (coasted.length === 0) return '';
  return markup`<p>At ${counted(coasted.length, 'epoch')} it used too few satellites for a fix, and coasted.</p>`;
}

function phasesTable(solution: SolutionSummary): Markup {
  const columns = measureColumns([solution]);
  const rows = MEASURE_NAMES.map((name) => [
    MEASURE_LABELS[name],
    ...columns.map(({ measures }) => figures(measures[0]?.[name] ?? null)),
  ]);
  return table(['Measure', ...columns.map(({ heading }) => heading)], rows);
}

/** Only the measures that exist. */
function figuresTable(solution: SolutionSummary): Markup {
  const rows = figureColumns([solution]).map(({ heading, values }) => [
    heading,
    figures(values[0]),
  ]);
  return table(['Measure', 'Whole'], rows);
}

function rejectionsNote({ rejections }: SolutionSummary): Markup | string {
  if (!rejections) return '';
  const intervals = rejections.suspects.map(
    ({ source, startS, endS }) =>
      ` It shut out ${sourceName(source)} from ${seconds(startS)} to ${seconds(endS)}.`,
  );
  return markup`<p>It rejected ${counted(rejections.count, 'measurement')}.${intervals.join('')}</p>`;
}

function eventRow({ title, startS, endS, worstS }: RunEvent): string[] {
  const span = endS > startS ? [seconds(startS), seconds(endS)] : ['', ''];
  return [title, seconds(worstS), ...span];
}

function table(headings: string[], rows: string[][]): Markup {
  const row = ([heading, ...cells]: string[]): Markup =>
    markup`<tr><th scope="row">${heading}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`;
  return markup`<table><thead><tr>${headings.map((heading) => markup`<th>${heading}</th>`)}</tr></thead>
<tbody>${rows.map(row)}</tbody></table>`;
}
