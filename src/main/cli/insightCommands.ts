import { Option } from 'commander';
import { InputError } from '@shared/errors';
import { Explainer } from '@shared/insight/explain';
import { worstGeometryEpoch } from '@shared/insight/geometry';
import { nearestIndex } from '@shared/numbers';
import { poorGdopSchema } from '@shared/preferences';
import { hasSky, referenceOf, roverOf, type Run } from '@shared/run/run';
import { POOR_GDOP } from '@shared/run/summary';
import { untilSchema } from '@shared/scenario/scenario';
import { utcClock } from '@shared/time/gpsTime';
import { toDegrees } from '@shared/units';
import { bookmarkEvents, findEvents, inOrder, type RunEvent } from '@shared/view/events';
import { ownSolutions } from '@shared/view/shownSolution';
import type { CommandContext } from './context';
import { numberOption, RUN_ARGUMENT } from './options';
import { exactSeconds } from './runText';
import { formatTable } from './terminal';

function gdopOption(): Option {
  return new Option('--gdop <N>', 'the GDOP over which geometry is poor')
    .argParser(numberOption('--gdop', poorGdopSchema))
    .default(POOR_GDOP);
}

export function addInsightCommands(context: CommandContext): void {
  context.program
    .command('events')
    .description('list a run’s events: poor geometry, satellites, waypoints, errors, bookmarks')
    .argument(...RUN_ARGUMENT)
    .addOption(gdopOption())
    .action(async (id: number, { gdop }: { gdop: number }) => {
      const open = await context.withArchive((service) => service.runs.load(id));
      const events = [
        ...findEvents(open.run, ownSolutions(open), gdop),
        ...bookmarkEvents(open.summary.bookmarks),
      ];
      context.print(inOrder(events), (ordered) => formatEvents(ordered, open.run));
      for (const lack of lacksOf(open.run)) console.error(`pelorus: run ${id} has ${lack}`);
    });

  context.program
    .command('explain')
    .description('say why the geometry is what it is')
    .argument(...RUN_ARGUMENT)
    .option(
      '--at <SECONDS>',
      'the time (default: that of the worst GDOP)',
      numberOption('--at', untilSchema),
    )
    .addOption(gdopOption())
    .action((id: number, { at, gdop }: { at?: number; gdop: number }) =>
      explain(context, id, at, gdop),
    );
}

async function explain(
  context: CommandContext,
  id: number,
  atS: number | undefined,
  poorGdop: number,
): Promise<void> {
  const { run, summary } = await context.withArchive((service) => service.runs.load(id));
  if (!hasSky(run)) {
    throw new InputError(`run ${id} has no satellite positions, so it has no geometry to explain`);
  }
  if (atS !== undefined && atS > Math.ceil(1000 * summary.durationS) / 1000) {
    throw new InputError(`--at must be from 0 to ${summary.durationS} for run ${id}; got ${atS}`);
  }
  const { timeS } = run;
  const { geometry } = run.sky;
  const epoch = atS === undefined ? worstGeometryEpoch(geometry) : nearestIndex(timeS, atS);

  const { isPoor, weakAxis, text } = new Explainer(run, poorGdop).explain(epoch);
  const weak = weakAxis && {
    bearingDeg: toDegrees(weakAxis.bearingRad),
    dop: weakAxis.dop,
    factor: weakAxis.factor,
  };
  const result = { timeS: timeS[epoch], gdop: geometry.gdop[epoch], isPoor, weakAxis: weak, text };
  context.print(result, () => `At ${momentText(run, result.timeS)}: ${text}`);
}

/**
 * Says which kinds of event the run cannot have, so that their absence is not taken for good news.
 */
function lacksOf(run: Run): string[] {
  const lacks: string[] = [];
  if (!run.sky) lacks.push('no satellite positions, so no events of geometry or satellites');
  if (!roverOf(run)) lacks.push('no observations, so no events of excluded measurements');
  if (!referenceOf(run)) lacks.push('no truth or other reference, so no events of errors');
  return lacks;
}

function momentText(run: Run, timeS: number): string {
  return [exactSeconds(timeS), utcClock(run, timeS)].filter(Boolean).join(', ');
}

function formatEvents(events: RunEvent[], run: Run): string {
  if (events.length === 0) return 'There are no events.';
  const rows = events.map(({ title, startS, endS, worstS }) => [
    momentText(run, worstS),
    title.replace(/\s+/g, ' '),
    endS > startS ? `${exactSeconds(startS)} to ${exactSeconds(endS)}` : '',
  ]);
  return formatTable([['at', 'event', 'interval'], ...rows], (column) => column === 0);
}
